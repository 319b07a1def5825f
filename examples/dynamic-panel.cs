// Arellano-Bond and Blundell-Bond on a simulated, unbalanced panel: y = 0.6 y[t-1] + 0.4 x + the firm's effect + e, with x endogenous.
#:project ../Modeling.Core/Modeling.Core.csproj
using Modeling;

var data = Simulate(firms: 3000, years: 8);
var time = data.Time("year", within: data.Factor("firm"));
var variables = data.Columns("y", "x");
Parameter rho = new("rho"), beta = new("beta");

var residual = data["y"] - rho * data.Lag(data["y"], time) - beta * data["x"];
var lags = Instruments.Lags(variables, time, from: 2);
var changes = Instruments.Lags(data.Difference(variables, time), time, from: 1, to: 1);

var differences = Gmm.FitDynamicPanel(residual, time, lags);
var system = Gmm.FitDynamicPanel(residual - new Parameter("constant"), time, lags, Instruments.Of(changes, Instruments.Constant));
Console.WriteLine(new FitTable(differences, system));

static Dataset Simulate(int firms, int years)
{
    const int BurnIn = 30;
    var random = new Random(1);
    double Shock() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
    List<double> ids = [], periods = [], ys = [], xs = [];
    for (var firm = 0; firm < firms; firm++)
    {
        var (effect, y, x) = (0.5 * Shock(), 0.0, 0.0);
        for (var year = -BurnIn; year < years; year++)
        {
            var error = Shock();
            x = 0.5 * x + 0.3 * effect + 0.3 * error + Shock();
            y = 0.6 * y + 0.4 * x + effect + error;
            if (year < 0 || random.NextDouble() < 0.05)
                continue;
            ids.Add(firm);
            periods.Add(2010 + year);
            ys.Add(y);
            xs.Add(x);
        }
    }
    return Dataset.From([("firm", ids.ToArray()), ("year", periods.ToArray()), ("y", ys.ToArray()), ("x", xs.ToArray())]);
}
