// Wages and promotions of simulated workers, with an effect for each of 2,000 workers and 100 firms.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

const int Workers = 2000, Years = 8, Firms = 100;
var random = new Random(1);
double Noise() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, Workers * Years).Select(value)];

// Abler workers train more, so a fit without their effects would overstate the return of 0.1.
var (ability, employer) = (Column(row => Math.Sin(row / Years)), Column(_ => random.Next(Firms)));
var training = Column(row => ability[row] + Noise());
var data = Dataset.From(
    ("worker", Column(row => row / Years)), ("firm", employer), ("training", training),
    ("log_wage", Column(row => 0.1 * training[row] + ability[row] + 0.002 * employer[row] + 0.3 * Noise())),
    ("promotions", Column(row => random.NextDouble() < 0.05 * Math.Exp(0.3 * training[row] + ability[row]) ? 1 : 0)));

var (worker, firm) = (data.Factor("worker"), data.Factor("firm"));
var index = new Parameter("training") * data["training"] + FixedEffects(worker, firm);
var clustered = new FitOptions { Covariance = Covariance.Cluster(worker) };

var wages = LeastSquares.Fit(data["log_wage"] - index, clustered);
Console.WriteLine(wages);
Console.WriteLine($"Firm 99 pays {wages.EffectsOf(firm)["99"]:F2} more than firm 0.");
Console.WriteLine($"The first fitted value is {wages.Evaluate(index)[0]:F2}.");

// A worker who is never promoted has an effect of minus infinity. The fit drops those rows, and says how many.
Console.WriteLine(MaximumLikelihood.Fit(Poisson.LogPdf(data["promotions"], Exp(index)), clustered));
