using static Modeling.Functions;
using static Modeling.Models.CheckedColumns;

namespace Modeling.Models;

/// <summary>Entry and exit in a duopoly, with the equilibrium solved for every market type at each trial of the payoffs.</summary>
public sealed partial class EntryExitModel
{
    private readonly EntryExitOptions settings;
    private readonly EntryExitData sample;
    private readonly Factor market;
    private readonly Factor cell;
    private readonly Tensor d;

    /// <summary>
    /// Builds the model on decisions (<c>x</c>, <c>a</c>, <c>r</c>, <c>d</c>), or on markets (<c>pop</c>, <c>active1</c>, <c>active2</c>,
    /// <c>lactive1</c>, <c>lactive2</c>), each of which gives two decisions.
    /// </summary>
    public EntryExitModel(Dataset data, EntryExitOptions? options = null)
    {
        (settings, sample) = (options ?? new(), new(data));
        data = sample.Decisions;
        var (x, a, r) = (data["x"], data["a"], data["r"]);
        (d, market, cell) = (data["d"], data.Factor("x"), data.Factor("x", "a", "r"));

        var (profit, entryCost) = StartWithoutRivalry(data);
        Parameter[] payoffs = [new("phi0", profit), new("phi1"), new("phi2"), new("phi3", entryCost), new("phi4")];
        Phi = settings.FreeScrapValue ? payoffs : [.. payoffs[..4], payoffs[4].WithFixed(0)];
        Equilibrium = new(market.Axis.Values, Phi, settings.Discount);

        Factor[] state = [market, data.Factor("a", Equilibrium.Own), data.Factor("r", Equilibrium.Rival)];
        Probability = Equilibrium.Probability[state];
        Residual = d - Probability;
        Instruments = Columns(("constant", 1), ("x", x), ("a", a), ("r", r), ("x*a", x * a));
        LogLikelihood = Where(d, LogLogistic(Equilibrium.LogOdds)[state], LogLogistic(-Equilibrium.LogOdds)[state]);
        CellProbability = Equilibrium.Probability[Array.ConvertAll(state, factor => factor.Per(cell))];
        Frequencies = Targets.Means(d, by: cell, variance: CellProbability * (1 - CellProbability));
    }

    /// <summary>The parameters with which <see cref="Simulate"/> draws. phi4 is 0.</summary>
    public static IReadOnlyDictionary<string, double> Truth { get; } =
        new OrderedDictionary<string, double> { ["phi0"] = -0.5, ["phi1"] = 0.4, ["phi2"] = 1, ["phi3"] = 1.5 };

    /// <summary>phi0 to phi4. Operating pays phi0 + phi1 x - phi2 (rival operates) - phi3 (1 - a), and not operating pays phi4 a.</summary>
    public IReadOnlyList<Parameter> Phi { get; }

    /// <summary>The equilibrium at each x in the data.</summary>
    public EntryExitEquilibrium Equilibrium { get; }

    /// <summary>p(x, a, r), for each decision.</summary>
    public Tensor Probability { get; }

    /// <summary>d - p, for each decision.</summary>
    public Tensor Residual { get; }

    /// <summary>z = (1, x, a, r, x a), for each decision.</summary>
    public Tensor Instruments { get; }

    /// <summary>log p or log(1 - p), for each decision.</summary>
    public Tensor LogLikelihood { get; }

    /// <summary>p in each cell (x, a, r) that has a decision, ordered by x, then a, then r.</summary>
    public Tensor CellProbability { get; }

    /// <summary>The mean of d in each cell, with the variance p (1 - p) / n.</summary>
    public Targets Frequencies { get; }

    /// <summary>Decisions with x uniform on 0 to 4, and a and r from fair coins.</summary>
    public static Dataset Simulate(int decisions = 20_000, int seed = 1)
    {
        Sampler.Count(decisions, "decision");
        var random = new Sampler(seed);
        double[] UpTo(int highest) => Sampler.Draw(decisions, () => random.Integer(0, highest));
        var data = Dataset.From(("x", UpTo(4)), ("a", UpTo(1)), ("r", UpTo(1)));
        var market = data.Factor("x");
        var game = new EntryExitEquilibrium(market.Axis.Values, [.. Truth.Values, 0]);
        var p = game.Probability[market, data.Factor("a", game.Own), data.Factor("r", game.Rival)];
        return data.With("d", Tensor.From(Sampler.Draw(decisions, () => random.Uniform()), data.Rows) < p);
    }

    /// <summary>Estimates by GMM, in two steps unless the options say otherwise.</summary>
    public Fit Fit(GmmOptions? options = null) => Estimate(options ?? new(), chosen => Gmm.Fit(Residual, Instruments, chosen));

    /// <summary>Matches each cell's frequency. The default weight is n / (p (1 - p)), with p from a first fit under the identity.</summary>
    public Fit FitDistance(MinimumDistanceOptions? options = null) =>
        Estimate(options ?? new(), chosen => MinimumDistance.Fit(Frequencies, CellProbability, chosen));

    /// <summary>Estimates by maximum likelihood. The default errors are from the expected information.</summary>
    public Fit FitLikelihood(FitOptions? options = null)
    {
        options ??= new();
        if (options is { Covariance: null, SamplingWeights: null, After: null })
            options = options with { Covariance = Covariance.ExpectedInformation(Probability) };
        return Estimate(options, chosen => MaximumLikelihood.Fit(LogLikelihood, chosen));
    }

    /// <summary>The phi0 and phi3 that match the rates of entry and of staying when neither x nor the rival matters.</summary>
    private (double Profit, double EntryCost) StartWithoutRivalry(Dataset data)
    {
        var isComplete = !IsMissing(data["x"] + data["r"]);
        var counts = new double[2, 2];
        foreach (var (a, choice) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
            counts[a, choice] = 0.5 + Count(isComplete & data["a"] == a & d == choice);
        var (entering, staying) = (counts[0, 1] / counts[0, 0], counts[1, 1] / counts[1, 0]);
        return (Math.Log(staying) - settings.Discount * Math.Log((1 + staying) / (1 + entering)), Math.Log(staying / entering));
    }

    private Fit Estimate<T>(T options, Func<T, Fit> estimator)
        where T : FitOptions
    {
        // Where the selected equilibrium vanishes the objective jumps, and a search from afar can end there.
        options = sample.Carry(options);
        var fit = estimator(options);
        if (!fit.IsReliable && options.HasStart() && !fit.WasCutShort(options) && estimator(options.WithOwnStart()) is { IsReliable: true } own)
            fit = own.NotingOwnStart();

        fit = fit.WithChoice("Discount", FormattableString.Invariant($"{settings.Discount}"));
        if (sample.IsByMarket)
            fit = fit.WithChoice("Rows", "two decisions from each market's row");
        if (fit.Converged && AnotherEquilibrium(fit) is { } x)
        {
            fit = fit.WithWarning(
                $"At the estimates, the market x = {x} has more than one symmetric equilibrium. " +
                "The fit assumes that firms play the one that averaged iteration reaches from zero values.");
        }
        return fit with { Title = "Duopoly entry and exit" };
    }

    /// <summary>The first of a spread of market types in which a search finds a second equilibrium. Null is no proof of uniqueness.</summary>
    private string? AnotherEquilibrium(Fit fit)
    {
        const int MostMarkets = 12, Starts = 16;
        var (all, tried) = (market.Axis, new Axis("market", Math.Min(market.Axis.Length, MostMarkets)));
        var steps = Math.Max(tried.Length - 1, 1);
        var spread = new Factor(tried, all, [.. Enumerable.Range(0, tried.Length).Select(i => i * (all.Length - 1) / steps)]);
        var game = new EntryExitEquilibrium(all.Values[spread], Phi, settings.Discount);
        var gaps = fit.Evaluate(Sum(Abs(game.ProbabilityFromRandomStarts(new("start", Starts)) - game.Probability), game.Own, game.Rival));
        return Array.FindIndex(gaps, gap => gap > 1e-4) is >= 0 and var at ? all.Labels[spread.Positions[at / Starts]] : null;
    }
}
