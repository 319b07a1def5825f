// Do the wage model's 95% intervals cover, and does its J test keep its size? Least squares, which ignores that hours are endogenous,
// is the contrast. Usage: monte-carlo.cs [REPLICATIONS]
#:project ../Modeling.Models/Modeling.Models.csproj
using Modeling;
using Modeling.Models;

var options = new MonteCarloOptions { Replications = args is [var count] ? int.Parse(count, null) : 200 };

MonteCarloStudy Study(Func<ExponentialWageModel, Fit> estimate) => MonteCarlo.Run(
    seed => ExponentialWageModel.Simulate(workers: 2000, seed),
    data => estimate(new ExponentialWageModel(data)),
    ExponentialWageModel.Truth,
    options);

Console.WriteLine(Study(model => model.Fit()));
Console.WriteLine();
Console.WriteLine(Study(model => LeastSquares.Fit(model.Residual, new() { Covariance = Covariance.Robust })));
