// A return to schooling of 0.1, with an instrument that barely moves schooling. The fit warns, and the Anderson-Rubin set still holds.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;

const int Rows = 1000;
double[] Shocks(int seed) => Draws.Random(Rows, seed).Normal.ToArray();
var data = Dataset.From([("distance", Shocks(1)), ("ability", Shocks(2)), ("taste", Shocks(3)), ("luck", Shocks(4))]);
var schooling = 12 - 0.16 * data["distance"] + data["ability"] + data["taste"];
var wage = 1 + 0.1 * schooling + 0.3 * data["ability"] + 0.2 * data["luck"];

var residual = wage - new Parameter("constant") - new Parameter("schooling") * schooling;
var fit = Gmm.Fit(residual, data.Columns("distance").WithConstant());

Console.WriteLine(fit.WithInstrumentStrength());
Console.WriteLine(fit.AndersonRubinTest("schooling", 0.1));
