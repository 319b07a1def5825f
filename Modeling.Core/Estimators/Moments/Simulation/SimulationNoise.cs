namespace Modeling;

/// <summary>
/// The variance that a finite simulation adds to some moments. Each simulated unit has an influence, as an observation does, and the
/// units are independent of each other and of the data.
/// </summary>
internal sealed class SimulationNoise
{
    /// <summary>The topic under which a fit says whether it counts this noise.</summary>
    public const string Topic = "Simulation noise";

    private readonly MomentSystem system;
    private readonly Setup setup;
    private readonly Reduction[] sums;
    private readonly Draws[] draws;

    public SimulationNoise(MomentSystem system, Setup setup, IReadOnlyList<SimulatedUnits> stated)
    {
        (this.system, this.setup) = (system, setup);
        var written = Graph.Order([.. system.Models.SelectMany(model => model.Tensors)], tensor => tensor is not MissingTest);
        sums = [.. written.OfType<Reduction>().Where(sum => sum.TakesWeights)];
        draws = [.. written.OfType<Numbers>().Select(numbers => numbers.Draws).OfType<Draws>().Distinct()];

        Factor[] units = [.. stated.Select(one => one.Factor).DistinctBy(factor => factor.Index)];
        bool IsCountedOtherwise(Draws one) =>
            IsObserved(one) || (one.Per is { } per && Array.Exists(units, own => SimulatedShares.UnitsAlong(per, own) is not null));
        Counted = Array.FindAll(units, own => DrawsOf(own) is not { } one || !IsCountedOtherwise(one));
        Array.ForEach(Counted, RequireCountable);

        HasObservedDraws = Array.Exists(draws, IsObserved);
        var otherDraws = draws.Where(one => !IsCountedOtherwise(one)).Select(one => one.Axis);
        LeftOut = [.. otherDraws.Concat(AveragedRows()).Where(axis => !Counts(axis)).Select(axis => ((SimulatedUnits)axis).Factor)];
    }

    /// <summary>The units whose noise the errors count.</summary>
    public Factor[] Counted { get; }

    /// <summary>Draws, and rows that may be simulated, whose noise the errors leave out.</summary>
    public Factor[] LeftOut { get; }

    /// <summary>True when the observations have draws of their own, whose noise is then a part of theirs.</summary>
    public bool HasObservedDraws { get; }

    private IEnumerable<Sample> Samples => system.Models.SelectMany(model => model.Samples);

    /// <summary>A bootstrap's fit, which says so if it lost the noise that the fit's own errors counted.</summary>
    public static Fit HeldFixed(Fit fit)
    {
        if (fit.Origin is not Recipe { Steps: { } steps } || Array.TrueForAll(steps, step => step.Influence!.Simulated.Length == 0))
            return fit;
        return fit.WithChoice(Topic, "left out").WithFindings(new Finding(
            FindingKind.SimulationNoise,
            "A bootstrap holds the simulation fixed, so these errors leave out its noise.",
            "Use the errors of the fit itself, which count it."));
    }

    public bool Counts(Axis axis) => Array.Exists(Counted, units => SimulatedShares.UnitsAlong(axis, units) is not null);

    /// <summary>False for Halton draws, which are more even than independent ones.</summary>
    public bool AreIndependent(Factor units) => DrawsOf(units)?.IsRandom != false;

    /// <summary>The degrees of freedom with which the units estimate their variance.</summary>
    public long FreedomOf(Factor units) => (CountOf(units) - 1L) * (PerOf(units)?.Length ?? 1);

    /// <summary>The noise of the data, with that of the counted units.</summary>
    public Influence AddedTo(Influence influence) => influence with
    {
        Known = [.. influence.Known, .. Counted.Select(VarianceFrom)],
        Simulated = Array.ConvertAll(Counted, units => units.Axis),
    };

    /// <summary>R / (R - 1) times the sum of the squares of R units' centred influences on l'g.</summary>
    public Product VarianceFrom(Factor units)
    {
        var shares = new SimulatedShares(units, PerOf(units));
        var total = system.Total(setup.Reading.Simulating(shares));
        var influence = Graph.WithoutAdded(Reverse.Gradient(total, shares.Added), [shares.Added])[0];

        var count = CountOf(units);
        var centred = influence - Reduce.Sum(influence, [units.Axis]) / count;
        var occurs = new Data("the units that occur", [units.Axis], [.. units.Index.Counts().Select(rows => rows > 0 ? 1.0 : 0)]);
        return new(centred, centred, occurs * (count / (count - 1.0)), shares.Added.Shape);
    }

    private static int CountOf(Factor units) => units.Index.Counts().Count(rows => rows > 0);

    private Draws? DrawsOf(Factor units) => Array.Find(draws, one => one.Axis == units.Axis);

    /// <summary>The axis whose elements have their own draws, if every sum over those draws keeps its elements apart.</summary>
    private Axis? PerOf(Factor units) => DrawsOf(units)?.Per is { } per
        && sums.Where(sum => sum.Extent.Over.Has(units.Axis)).All(sum => Array.Exists(sum.Operands, operand => operand.Shape.Has(per)))
        ? per
        : null;

    /// <summary>True when each observation or cluster has its own draws, and the errors come from the observations.</summary>
    private bool IsObserved(Draws one) => one.Per?.Original is { } per
        && system.Influence is { Contributions.Length: > 0 } and not { KeepsAssumedApart: true, Assumed.Length: > 0 }
        && (Samples.Any(sample => sample.Links.Reaches(per, out _)) || Array.Exists(setup.Covariance.Clusters, by => by.Axis == per));

    /// <summary>The other datasets over which the model takes means. Beside several draws, they hold only covariates.</summary>
    private IEnumerable<Axis> AveragedRows() => Array.Exists(draws, one => one.Axis.Length > 1)
        ? []
        : ForeignRows.HeldFixed(sums.Where(sum => sum is Average { IsDataOnly: false }), [.. Samples]);

    private void RequireCountable(Factor units)
    {
        setup.Partition.Forbid(WholeAxisNeed.SimulationNoise);
        var subject = $"The noise of simulating '{units.Name}' cannot be counted";
        if (system.Influence is null)
            throw new ModelingException($"{subject} without that of the targets. Give their covariance to Targets.Of.");
        if (Samples.Any(sample => sample.Links.Reaches(units.Over, out _)))
            throw new ModelingException($"{subject}: those are the fit's own observations. Give the draws' axis, or the simulated rows.");
        if (!sums.SelectMany(sum => sum.Extent.Over).Any(axis => SimulatedShares.UnitsAlong(axis, units) is not null))
            throw new ModelingException($"{subject}, since the model takes no mean or sum over it.");
        if (CountOf(units) < 2)
            throw new ModelingException($"{subject} from one unit. If each row has one draw, give the rows in its place.");
        if (setup.Earlier?.Steps?.Any(step => step.Influence!.Simulated.Contains(units.Axis)) == true)
            throw new ModelingException($"{subject} in two steps that share it. Give each step a simulation of its own.");
    }
}
