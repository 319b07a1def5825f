// Trying a new moment condition: does the husband's schooling pass as an instrument for the wife's, and what does it change?
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var all = Dataset.Load("examples/data/mroz.csv");
var data = all.Where(all["participation"]);
var x = data.Columns("education", "experience").WithConstant();
var beta = new Parameter("beta", x.Axis);
var residual = Log(data["wage"]) - Dot(x, beta);

var parents = new Equation("parents", residual, data.Columns("meducation", "feducation", "experience").WithConstant());
var husband = new Equation("husband", residual, data["heducation"]);
var (before, after) = (Gmm.Fit([parents]), Gmm.Fit([parents, husband]));

foreach (var fit in new[] { before, after })
{
    Console.WriteLine($"{fit["beta[education]"]}; {fit.Tests[0]}");
    Console.WriteLine($"  95% set that allows weak instruments: {string.Join(" and ", fit.StockWrightSet("beta[education]"))}");
}
Console.WriteLine($"Sensitivity to the new moment: {Sensitivity.Of(after)["beta[education]", "husband: heducation"]:G3}");
