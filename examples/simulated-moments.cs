// Simulated moments: hours are max(0, mu + sigma e), matched to their first two moments. The draws are one more axis.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var data = Dataset.Load("examples/data/mroz.csv");
var mu = new Parameter("mu", start: 500);
var sigma = new Parameter("sigma", start: 500, Constraint.Positive);
var draws = Draws.Random(2000, seed: 1);

static Tensor Moments(Tensor hours) => Columns(("hours", hours), ("squared", Square(hours)));
var simulated = Mean(Moments(Max(0, mu + sigma * draws.Normal)), draws.Axis);
var targets = Targets.Means(Moments(data["hours"]), over: data.Rows);
var fit = MinimumDistance.Fit(targets, simulated, new() { Simulated = [draws.Axis] }); // the errors count the draws' noise too

Console.WriteLine(fit.WithDerived("share working", Normal.Cdf(mu / sigma)));
