using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>The columns of <see cref="LaborSupplyModel"/>.</summary>
public sealed record LaborSupplyOptions
{
    /// <summary>
    /// Two or more instruments besides the constant, each a column, or a term such as <c>log(x)</c> or <c>x^2</c>.
    /// By default, every column named z1, z2 and so on.
    /// </summary>
    public IReadOnlyList<string>? Instruments { get; init; }
}

/// <summary>log H = mu + psi log W - psi sigma log C + e, with E[z e] = 0.</summary>
public sealed class LaborSupplyModel
{
    private readonly (Tensor Hours, Tensor Wage, Tensor Consumption) log;

    /// <summary>
    /// Builds the model on the columns hours, wage and consumption, in levels. Rows where one is not positive are left out.
    /// </summary>
    public LaborSupplyModel(Dataset data, LaborSupplyOptions? options = null)
    {
        var (hours, wage, consumption) = (data["hours"], data["wage"], data["consumption"]);
        log = (Log(hours), Log(wage), Log(consumption));
        string[] names = [.. options?.Instruments
            ?? data.ColumnNames.Where(name => name is ['z' or 'Z', _, ..] && name.Skip(1).All(char.IsAsciiDigit))];
        names = [.. names.Where(name => name != "constant")];
        if (names.Length == 0)
            throw new ModelingException(
                $"The model needs two or more instruments. Name them, or call them z1, z2 and so on in {data.Name}.");

        var residual = log.Hours - Mu - Psi * log.Wage + Psi * Sigma * log.Consumption;
        var instruments = Columns([("constant", 1), .. NamedColumns.Of(data, names, "instrument")]);
        Equation = new("", residual, instruments) { Rows = !(IsNotPositive(hours) | IsNotPositive(wage) | IsNotPositive(consumption)) };
    }

    /// <summary>The parameters with which <see cref="Simulate"/> draws.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } =
        new Dictionary<string, double> { ["mu"] = 3, ["psi"] = 0.5, ["sigma"] = 2 };

    /// <summary>The constant.</summary>
    public Parameter Mu { get; } = new("mu");

    /// <summary>The Frisch elasticity.</summary>
    public Parameter Psi { get; } = new("psi", start: 1);

    /// <summary>The curvature of utility in consumption. It is identified only if psi is not 0.</summary>
    public Parameter Sigma { get; } = new("sigma", start: 1);

    /// <summary>The residual e, its instruments, and the rows that have logarithms.</summary>
    public Equation Equation { get; }

    /// <summary>
    /// Workers whose taste for work also raises their wage and consumption, with heteroskedastic errors and three instruments.
    /// </summary>
    public static Dataset Simulate(int workers = 2000, int seed = 1)
    {
        var random = new Sampler(seed);
        Sampler.Count(workers, "worker");
        var (z1, z2, z3) = (Normals(), Normals(), Normals());
        var (hours, wage, consumption) = (new double[workers], new double[workers], new double[workers]);
        for (var i = 0; i < workers; i++)
        {
            var taste = random.Normal(0, 0.3);
            var logWage = 2.5 + 0.4 * z1[i] + 0.2 * z3[i] + 0.5 * taste + random.Normal(0, 0.2);
            var logConsumption = -0.3 + 0.4 * logWage + 0.3 * z2[i] - 0.1 * z3[i] + 0.4 * taste + random.Normal(0, 0.15);
            var error = taste + random.Normal(0, 0.2 * Math.Exp(0.5 * z1[i]));
            hours[i] = Math.Exp(Truth["mu"] + Truth["psi"] * (logWage - Truth["sigma"] * logConsumption) + error);
            (wage[i], consumption[i]) = (Math.Exp(logWage), Math.Exp(logConsumption));
        }
        return Dataset.From(("hours", hours), ("wage", wage), ("consumption", consumption), ("z1", z1), ("z2", z2), ("z3", z3));

        double[] Normals() => Sampler.Draw(workers, () => random.Normal());
    }

    /// <summary>Estimates by GMM, in two steps unless the options say otherwise. The default start is two-stage least squares.</summary>
    public Fit Fit(GmmOptions? options = null)
    {
        options ??= new();
        if (options is { Start: null, StartFrom: null, Fixed: null })
            options = options with { Start = LinearStart(options) };
        var fit = Gmm.Fit([Equation], options) with { Title = "Labour supply" };
        return CheckedColumns.Count(!Equation.Rows!) is > 0 and var left
            ? fit.WithWarning($"Rows left out because hours, wage or consumption is not positive, and so has no logarithm: {left}.")
            : fit;
    }

    private static Tensor IsNotPositive(Tensor x) => Where(IsMissing(x), 0, x <= 0);

    // A search that starts with psi of the wrong sign would have to take sigma through infinity. The linear form has no such barrier.
    private Dictionary<string, double>? LinearStart(GmmOptions options)
    {
        var slope = new Parameter("slope");
        var linear = Gmm.Fit(
            [Equation with { Residual = log.Hours - Mu - Psi * log.Wage - slope * log.Consumption }],
            new() { Method = GmmMethod.OneStep, Engine = options.Engine, Rows = options.Rows });
        var (mu, psi) = (linear["mu"].Value, linear["psi"].Value);
        return linear.IsReliable && psi != 0 ? new() { ["mu"] = mu, ["psi"] = psi, ["sigma"] = -linear["slope"].Value / psi } : null;
    }
}
