using static Modeling.Functions;
using static Modeling.Models.CheckedColumns;

namespace Modeling.Models;

/// <summary>log y_t = mu_t + alpha + u_t, where alpha is fixed for a person, u_1 = 0 and u_(t+1) = rho u_t + eta.</summary>
public sealed partial class IncomeProcessModel
{
    private readonly IncomeProcessOptions settings;
    private readonly IncomeData sample;

    /// <summary>
    /// Builds the model on a panel (<c>person</c>, and <c>log_income</c> or <c>income</c>) or on a table of moments
    /// (<c>var_log_income</c>, or <c>s</c> and <c>cov_log_income</c>; perhaps <c>se</c>). Both need <c>t</c> or <c>age</c>.
    /// </summary>
    public IncomeProcessModel(Dataset data, IncomeProcessOptions? options = null)
    {
        settings = options ?? new();
        sample = new(data, settings);

        // The sum of powers, unlike its closed form, holds at rho = 1.
        var k = new Axis("shock", (int)Period.ToArray().Where(double.IsFinite).Max());
        var persistent = VarEta * Sum(Where(k.Values < Period, Pow(Rho, 2 * (k.Values - 1)), 0), k);
        Implied = VarAlpha + Pow(Rho, Lead) * persistent;
    }

    /// <summary>The parameters with which <see cref="Simulate"/> draws.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } =
        new OrderedDictionary<string, double> { ["rho"] = 0.9, ["var_alpha"] = 0.28, ["var_eta"] = 0.085 };

    /// <summary>The persistence of shocks.</summary>
    public Parameter Rho { get; } = new("rho", 0.8, Constraint.Between(-1, 1));

    /// <summary>The variance of the fixed effect.</summary>
    public Parameter VarAlpha { get; } = new("var_alpha", 0.1, Constraint.Positive);

    /// <summary>The variance of each period's shock.</summary>
    public Parameter VarEta { get; } = new("var_eta", 0.05, Constraint.Positive);

    /// <summary>t, for each moment. A panel's moments are ordered by lead, then by period; a table's are its rows.</summary>
    public Tensor Period => sample.T;

    /// <summary>s, for each moment.</summary>
    public Tensor Lead => sample.S;

    /// <summary>The sample's Cov(log y_t, log y_(t+s)).</summary>
    public Targets Targets => sample.Targets;

    /// <summary>The model's: var_alpha + rho^s var_eta (1 + rho^2 + ... + rho^(2(t-2))).</summary>
    public Tensor Implied { get; }

    /// <summary>A balanced panel of person, t and log_income, with normal shocks.</summary>
    public static Dataset Simulate(int persons = 2000, int periods = 15, int seed = 1)
    {
        var rows = (long)Sampler.Count(persons, "person") * Sampler.Count(periods, "period");
        if (rows > Array.MaxLength)
            throw new ModelingException($"A panel of {rows} rows is too large to simulate.");
        var random = new Sampler(seed);
        var (person, t, logIncome) = (new double[rows], new double[rows], new double[rows]);
        for (int i = 1, row = 0; i <= persons; i++)
        {
            var (alpha, u) = (random.Normal(0, Math.Sqrt(Truth["var_alpha"])), 0.0);
            for (var period = 1; period <= periods; period++, row++)
            {
                (person[row], t[row], logIncome[row]) = (i, period, 10 + 0.03 * period + alpha + u);
                u = Truth["rho"] * u + random.Normal(0, Math.Sqrt(Truth["var_eta"]));
            }
        }
        return Dataset.From(("person", person), ("t", t), ("log_income", logIncome));
    }

    /// <summary>Estimates by minimum distance. The default weight is the identity, as the optimal one is biased in small panels.</summary>
    public Fit Fit(MinimumDistanceOptions? options = null)
    {
        options = (options ?? new()).Within(sample.Rows) with { Weighting = options?.Weighting ?? Weighting.Identity };
        var fit = MinimumDistance.Fit(Targets, Implied, options);

        if (ValuesWhere(sample.IsMatched, Lead).All(lead => lead % 2 == 0) && !fit.Fixed.ContainsKey("rho"))
        {
            if (fit["rho"].Value < 0 && fit.Converged)
                fit = MinimumDistance.Fit(Targets, Implied, options with { StartFrom = fit, Start = Mirrored(fit) });
            fit = fit.WithChoice("Sign of rho", "positive, since these moments depend on its square alone");
        }
        if (options.Weighting == Weighting.Optimal && sample.PersonsPerMoment < 10 * Implied.Axes[0].Length)
        {
            fit = fit.WithWarning(
                "The optimal weight is estimated from few persons for so many moments. That biases variances towards zero, " +
                "and makes the errors too small and J too large. Prefer the identity.");
        }
        return WithNotes(fit) with { Title = "Income process" };
    }

    private static Dictionary<string, double> Mirrored(Fit fit) => new() { ["rho"] = -fit["rho"].Value };

    private Fit WithNotes(Fit fit)
    {
        if (sample.PersonsPerMoment is not null)
            fit = fit.WithChoice("Observations", "persons");
        if (sample.IsByAge)
            fit = fit.WithChoice("Period 1", $"age {settings.FirstAge}");
        if (sample.LeftOut.Length > 0)
            fit = fit.WithChoice("Left out", sample.LeftOut);
        if (ValuesWhere(sample.IsMatched, Period).Min() is > 100 and var first)
            fit = fit.WithWarning($"The first period is t = {first}, long after the process starts at t = 1. Is t a calendar year?");
        var present = Period.ToArray().Zip(Lead.ToArray(), (t, s) => (T: (int)t, S: (int)s));
        if (settings.Moments?.Listed.Except(present).Select(one => $"{one.T}:{one.S}").ToArray() is [_, ..] absent)
            fit = fit.WithWarning($"The data lack these moments t:s, so they are left out: {string.Join(", ", absent)}.");
        return sample.Warning is { } warning ? fit.WithWarning(warning) : fit;
    }
}
