using static Modeling.Functions;
using static Modeling.Models.CheckedColumns;

namespace Modeling.Models;

/// <summary>The generalised Roy model: d = 1 if w'gamma &gt;= V, and y = x'beta_d + U_d, with (V, U_0, U_1) jointly normal.</summary>
public sealed partial class RoyModel
{
    private readonly RoyOptions settings;
    private readonly Axis rows;
    private readonly Tensor d, w, x, signedIndex;

    /// <summary>Builds the model on the columns that the options name: by default y, d, x and z.</summary>
    public RoyModel(Dataset data, RoyOptions? options = null)
    {
        (settings, rows) = (options ?? new(), data.Rows);
        if (settings.OnlyRegime is not (null or 0 or 1))
            throw new ModelingException($"The Roy model has the regimes 0 and 1, not {settings.OnlyRegime}.");
        int[] choices = settings.OnlyRegime is { } only ? [only] : [0, 1];
        Tensor WithConstant(IReadOnlyList<string> names, string role) =>
            Columns(NamedColumns.Of(data, ["constant", .. names.Where(name => name != "constant")], role));
        (w, x) = (WithConstant(settings.Selection, "selection regressor"), WithConstant(settings.Regressors, "regressor"));

        // A row that lacks anything it needs leaves both steps.
        var (y, chosen) = (NamedColumns.Of(data, [settings.Outcome], "outcome")[0].Values, data.Binary(settings.Choice));
        var needsOutcome = choices is [var one] ? chosen == one : 1;
        d = Where(IsMissing(Sum(w, w.Axis) + Where(needsOutcome, y + Sum(x, x.Axis), 0)), double.NaN, chosen);
        RequireBothChoices(data, chosen, choices);

        Gamma = new("gamma", w.Axis);
        signedIndex = (2 * d - 1) * Dot(w, Gamma);
        LogLikelihood = Normal.LogCdf(signedIndex);
        MillsRatio = Normal.InverseMillsRatio(signedIndex);
        Regimes = [.. choices.Select(j => new RoyRegime(j, y, x, MillsRatio))];
        Residual = Regimes.Aggregate((Tensor)0, (others, regime) => Where(d == regime.Choice, regime.Residual, others));
    }

    /// <summary>The parameters with which <see cref="Simulate"/> draws. The average treatment effect is 0.5.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } = new OrderedDictionary<string, double>
    {
        ["gamma[constant]"] = 0.2,
        ["gamma[x]"] = 0.5,
        ["gamma[z]"] = 0.8,
        ["beta0[constant]"] = 1,
        ["beta0[x]"] = 0.3,
        ["mills0"] = 0.3,
        ["beta1[constant]"] = 1.5,
        ["beta1[x]"] = 0.5,
        ["mills1"] = 0.8,
    };

    /// <summary>The coefficients of the selection equation.</summary>
    public Parameter Gamma { get; }

    /// <summary>The outcome equations, in the order of d.</summary>
    public IReadOnlyList<RoyRegime> Regimes { get; }

    /// <summary>The first step's term for each row: log Phi(a), with a = (2d - 1) w'gamma.</summary>
    public Tensor LogLikelihood { get; }

    /// <summary>m = phi(a) / Phi(a), which is positive in both regimes.</summary>
    public Tensor MillsRatio { get; }

    /// <summary>The second step's residual: that of the row's own regime, or 0 if that regime is not modelled.</summary>
    public Tensor Residual { get; }

    /// <summary>Rows of y, d, x and z, with x, z and V standard normal.</summary>
    public static Dataset Simulate(int rows = 5000, int seed = 1)
    {
        Sampler.Count(rows, "row");
        var random = new Sampler(seed);
        var (x, z) = (Sampler.Draw(rows, () => random.Normal()), Sampler.Draw(rows, () => random.Normal()));
        var (y, d) = (new double[rows], new double[rows]);
        for (var i = 0; i < rows; i++)
        {
            var v = random.Normal();
            var j = Truth["gamma[constant]"] + Truth["gamma[x]"] * x[i] + Truth["gamma[z]"] * z[i] >= v ? 1 : 0;
            var u = (1 - 2 * j) * Truth[$"mills{j}"] * v + 0.5 * random.Normal();
            (d[i], y[i]) = (j, Truth[$"beta{j}[constant]"] + Truth[$"beta{j}[x]"] * x[i] + u);
        }
        return Dataset.From(("y", y), ("d", d), ("x", x), ("z", z));
    }

    /// <summary>The first step alone: a probit.</summary>
    public Fit FitSelection(FitOptions? options = null) => MaximumLikelihood.Fit(LogLikelihood, options) with { Title = "Selection equation" };

    /// <summary>
    /// A probit, then least squares with the Mills ratio in each regime. With both regimes, the treatment effects are derived.
    /// </summary>
    public Fit Fit(FitOptions? options = null)
    {
        options ??= new();
        RequireSuitable(options);

        // Levenberg-Marquardt suits the second step only.
        var search = options.Optimiser is { Algorithm: Algorithm.LevenbergMarquardt }
            ? options.Optimiser with { Algorithm = Algorithm.Automatic }
            : options.Optimiser;
        var probit = FitSelection(ForStep(options, IsGamma) with { Optimiser = search });
        var fit = LeastSquares.Fit(Residual, ForStep(options, name => !IsGamma(name)) with { After = probit })
            .WithChoice("Steps", "a probit, then least squares with the inverse Mills ratio")
            .WithChoice("Regimes", string.Join("; ", Enumerable.Range(0, 2).Select(j => $"{RowsIn(probit, j)} with d = {j}")));
        if (settings.Errors != RoyErrors.Corrected && fit.IsReliable)
            fit = WithTextbookErrors(fit, probit);
        if (w.Axis.Labels.All(name => x.Axis.Labels.Contains(name, StringComparer.OrdinalIgnoreCase)))
            fit = fit.WithWarning("Every selection regressor is also in the outcome equation, so only normality identifies the correction.");

        fit = Regimes.Count == 2 ? WithEffects(fit) : fit;
        fit = Regimes.Aggregate(fit, (all, regime) => all.WithStatistic($"sd_u{regime.Choice}", Sqrt(ErrorVariance(regime))));
        return fit.WithStatistic("probit_log_likelihood", Sum(LogLikelihood, rows)) with
        {
            Title = Regimes.Count == 2 ? "Generalised Roy model" : "Heckman's selection model",
        };
    }

    private static bool IsGamma(string name) => name.Split('[')[0] == "gamma";

    /// <summary>The options with the named values of one step only.</summary>
    private static FitOptions ForStep(FitOptions options, Func<string, bool> isOwn) => options with
    {
        Start = options.Start?.Where(pair => isOwn(pair.Key)).ToDictionary(),
        Fixed = options.Fixed?.Where(pair => isOwn(pair.Key)).ToDictionary(),
        StartFrom = options.StartFrom is { } fit && fit.Estimates.Any(estimate => isOwn(estimate.Name)) ? fit : null,
    };

    private long RowsIn(Fit fit, int choice) => (long)Math.Round(fit.Evaluate(Sum(d == choice, rows))[0]);

    private void RequireBothChoices(Dataset data, Tensor chosen, int[] choices)
    {
        foreach (var j in Enumerable.Range(0, 2))
        {
            var (all, complete) = (Count(chosen == j), Count(d == j));
            if (all == 0)
                throw new ModelingException($"No row of {data.Name} has d = {j}, but the selection equation needs both choices.");
            if (complete == 0)
            {
                var remedy = choices.Length == 2 ? $" If y is seen only where d = {1 - j}, ask for regime {1 - j} alone." : "";
                throw new ModelingException($"Every row of {data.Name} with d = {j} has a missing value.{remedy}");
            }
            if (choices.Contains(j) && complete <= x.Axis.Length + 1)
            {
                throw new ModelingException(
                    $"Regime {j} has {x.Axis.Length + 1} coefficients, so it needs more complete rows than {complete}.");
            }
        }
    }
}
