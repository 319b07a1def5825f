// Heckman's two steps. The second step's errors allow for the first, and no derivative is written.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var data = Dataset.Load("examples/data/mroz.csv");
var works = data["participation"];

var w = data.Columns("education", "experience", "age", "youngkids").WithConstant();
var index = Dot(w, new Parameter("gamma", w.Axis));
var probit = MaximumLikelihood.Fit(Normal.LogCdf(Where(works, index, -index)));

var x = data.Columns("education", "experience").WithConstant();
var residual = Log(data["wage"]) - Dot(x, new Parameter("beta", x.Axis)) - new Parameter("lambda") * Normal.InverseMillsRatio(index);

Console.WriteLine(LeastSquares.Fit(residual, new() { After = probit, Rows = works }));
