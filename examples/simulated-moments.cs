// Simulated moments: hours are max(0, mu + sigma e), matched to their first two moments. The draws are one more axis.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var data = Dataset.Load("examples/data/mroz.csv");
var mu = new Parameter("mu", start: 500);
var sigma = new Parameter("sigma", start: 500, Constraint.Positive);
var draws = Draws.Halton(20_000);

static Tensor Moments(Tensor hours) => Columns(("hours", hours), ("squared", Square(hours)));
var simulated = Mean(Moments(Max(0, mu + sigma * draws.Normal)), draws.Axis);
var fit = MinimumDistance.Fit(Targets.Means(Moments(data["hours"]), over: data.Rows), simulated);

Console.WriteLine(fit.WithDerived("share working", Normal.Cdf(mu / sigma)));
