// An equation solved inside a model. Each woman supplies the hours h at which wage * u'(c) = psi h, with u = log and c = wage * h + other income.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;
using static Modeling.Functions;

var all = Dataset.Load("examples/data/mroz.csv");
var data = all.Where(all["participation"]);
var (wage, hours) = (data["wage"], data["hours"] / 1000);
var other = data["fincome"] / 1000 - wage * hours;

var x = data.Columns("youngkids", "oldkids").WithConstant();
var psi = Exp(Dot(x, new Parameter("log_psi", x.Axis)));

// One root for each row. Its derivatives come from the implicit function theorem, in the parameters and in the wage.
var supply = Root(h => wage / (wage * h + other) - psi * h, start: 1);
var fit = LeastSquares.Fit(hours - supply, new() { Covariance = Covariance.Robust });

Console.WriteLine(fit.WithDerived("mean wage elasticity", Mean(Derivative(supply, wage) * wage / supply, data.Rows)));
