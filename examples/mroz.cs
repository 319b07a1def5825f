// Heckman's selection model by maximum likelihood, on the married women of Mroz (1987). See data/README.md for the data's credit.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var data = Dataset.Load("examples/data/mroz.csv");
data = data.With("experience2", Square(data["experience"]))
    .With("other_income", (data["fincome"] - data["wage"] * data["hours"]) / 1000);

var x = data.Columns("education", "experience", "experience2").WithConstant();
var w = data.Columns("education", "experience", "experience2", "other_income", "age", "youngkids", "oldkids").WithConstant();
var beta = new Parameter("wage", x.Axis);
var gamma = new Parameter("works", w.Axis);
var sigma = new Parameter("sigma", start: 1, Constraint.Positive);
var rho = new Parameter("rho", start: 0, Constraint.Between(-1, 1));

// Where selects, so the logarithm of a non-worker's zero wage does no harm.
var u = (Log(data["wage"]) - Dot(x, beta)) / sigma;
var worker = Normal.LogPdf(u) - Log(sigma) + Normal.LogCdf((Dot(w, gamma) + rho * u) / Sqrt(1 - rho * rho));
var logLikelihood = Where(data["participation"], worker, Normal.LogCdf(-Dot(w, gamma)));

Console.WriteLine(MaximumLikelihood.Fit(logLikelihood).WithDerived("lambda", rho * sigma));
