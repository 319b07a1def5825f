namespace Modeling;

/// <summary>Puts equations together as g = Z'e / n, aligned by unit or stacked.</summary>
internal sealed class GmmMoments
{
    private readonly Setup setup;
    private readonly GmmOptions options;
    private readonly Equation[] written;
    private readonly EquationMoments[] equations;
    private readonly List<string> names = [];
    private readonly Variable multipliers;
    private readonly Node[] combinations;

    public GmmMoments(Equation[] equations, Setup setup)
    {
        (this.setup, options, written) = (setup, (GmmOptions)setup.Options, equations);
        if (options is { Stacked: true, Unit: not null })
            throw new ModelingException("Stacked equations count each residual as an observation, so they cannot also have a Unit.");
        Selection WithUnit(Selection chosen) => options.Unit is { } unit ? chosen with { Ids = [.. chosen.Ids, unit] } : chosen;
        this.equations = [.. equations.Select(equation => new EquationMoments(equation, WithUnit(setup.Selection(equation.Rows)), names))];
        multipliers = Influence.NewMultipliers(names.Count);
        combinations = Array.ConvertAll(this.equations, equation => equation.Combination(multipliers, setup.Reading));
    }

    public MomentSystem Build()
    {
        var present = Contribution.Aligned(equations.Select(equation => Share(equation, 1)));
        var units = IndependentUnits.Of([.. present.Select(part => part with { Value = part.Present })]);
        var observations = options.Unit is { } unit
            ? CountOf(unit, present)
            : units.Sum(one => (one.Copies * (one.Value > 0)).Total(one.Shape));
        var n = options.SamplingWeights is null || options.Unit is not null ? observations : present.Sum(TotalWeight);
        var isClassical = setup.Covariance.Kind == CovarianceKind.Classical;
        if (units.Length < present.Length && (options.Centred || isClassical))
        {
            throw new ModelingException(
                "A centred or classical S needs equations on one dataset. Pick each one's rows with Equation.Rows, not data.Where.");
        }

        SampledModel[] models = [.. equations.Select(equation => equation.Model)];
        var shares = Contribution.Aligned(equations.Zip(combinations, (e, z) => Share(e, e.Share(z, n, setup.Reading))));
        var influence = new Influence(multipliers, options.Centred && !isClassical ? Centred(shares, n) : shares)
        {
            Assumed = isClassical ? [.. Classical(n)] : [],
            Equations = reading => Total(n, reading),
            ThroughSums = ThroughSums(models, shares, n),
        };
        var parts = equations.SelectMany(e => e.Parts(n)).Select(part => Placed(part.Sums, part.Positions.Onto(multipliers.Shape[0])));
        return new([.. names], [.. parts], influence, n, models)
        {
            Definition = ["GMM", .. written.SelectMany(equation => equation.Definition), options.Centred, options.Stacked, options.Unit],
            Observations = observations,
            Total = reading => Total(n, reading),
            Shares = shares,
            Equations = [.. equations.Select(
                e => new EquationSample(e.Name, (long)(e.Sample.Count * (options.Stacked ? e.Others.Volume() : 1)), e.Model.Dropped))],
            Terms = [.. equations.SelectMany(equation => equation.Terms)],
            Residuals = [.. equations.Zip(combinations, (e, z) => new ModelResidual(e.Model, e.Written, (z, multipliers)))],
            InstrumentProducts = options.Weighting.Time is { } time
                ? [.. InDifferences(time, n)]
                : [.. equations.Zip(combinations, (e, z) => Squared(e.Sample.Mask(z), e.Sample.Weight / n, e.Shape))],
        };
    }

    private IEnumerable<Product> InDifferences(Time time, double n) => written is [_, { IsInLevels: true }]
        ? DifferenceProducts.Of((equations[0], combinations[0]), (equations[1], combinations[1]), time, n)
        : equations.Zip(combinations).SelectMany(one => DifferenceProducts.Of(one, levels: null, time, n));

    // The parts of the data can add up the moments, but not terms that each has for its own rows.
    private static (Node, Index) Placed(Node terms, Index positions) => terms.Shape.Partition() is null
        ? (terms, positions)
        : (Reduce.Sum(terms, terms.Shape, positions), Index.Identity(positions.Target, positions.Target));

    /// <summary>The samples that have an observation agree on its weight.</summary>
    private static double TotalWeight(Contribution part) =>
        part.Samples.Select(sample => sample.Mask(sample.GivenValues)).Aggregate(Algebra.Max).Total(part.Shape);

    private static Product Squared(Node x, Node weight, Axis[] shape) => new(x, x, weight, shape);

    private static Node ByUnit(Factor unit, Contribution[] parts, Func<Contribution, Node> value) =>
        parts.Select(part => Reduce.Sum(value(part), part.Shape, part.Samples[0].Links.LevelsOf(unit))).Aggregate((a, b) => a + b);

    private static double CountOf(Factor unit, Contribution[] parts) => (ByUnit(unit, parts, part => part.Present) > 0).Total([unit.Axis]);

    private Contribution Share(EquationMoments equation, Node value) => options.Stacked
        ? new(value, equation.Shape, [equation.Sample], IsStacked: true)
        : new(Reduce.Sum(value, equation.Others), equation.Sample.Units, [equation.Sample]);

    /// <summary>l'g under a reading.</summary>
    private Node Total(double n, Reading reading) => equations
        .Select(equation => Reduce.Sum(equation.Share(equation.Combination(multipliers, reading), n, reading), equation.Shape))
        .Aggregate((a, b) => a + b);

    /// <summary>Among stacked residuals, what a row adds through inner sums is divided evenly among its own.</summary>
    private Lazy<Contribution[]> ThroughSums(SampledModel[] models, Contribution[] shares, double n)
    {
        var byRow = setup.ThroughSums(models, reading => Total(n, reading), options.Unit);
        Contribution Divided(Contribution part) => Array.Find(shares, own => own.Samples[0] == part.Samples[0]) is { } stacked
            ? stacked with { Value = part.Value / stacked.Shape.Without(part.Shape).Volume() }
            : part;
        return options.Stacked ? new(() => Array.ConvertAll(byRow.Value, Divided)) : byRow;
    }

    /// <summary>Each observation loses its share of the mean. A unit's rows share one observation's loss.</summary>
    private Contribution[] Centred(Contribution[] shares, double n)
    {
        Node Sum(Func<Contribution, Node> value) => shares.Select(part => Reduce.Sum(value(part), part.Shape)).Aggregate((a, b) => a + b);

        // A unit's rows may lie in several parts of the data.
        var ownCounts = options.Unit is null ? 1 : ByUnit(options.Unit, shares, part => part.Present);
        var rowCounts = PartialSums.Finished(ownCounts, Engine.Default, [], []);
        var mean = Sum(part => part.Value) / (options.Resampling is null ? n : Sum(part => Algebra.Where(part.Present, Size(part), 0)));
        Node Size(Contribution part) => options.Unit is { } unit
            ? (part.Samples[0].Draws ?? 1) / Gather.Of(rowCounts, [part.Samples[0].Links.LevelsOf(unit)])
            : part.Weight;
        return [.. shares.Select(part => part with { Value = part.Value - Algebra.Where(part.Present, Size(part), 0) * mean })];
    }

    /// <summary>
    /// The homoskedastic Var(g): for each pair of residuals, their mean product times Z'Z / n^2 over the rows that both have.
    /// </summary>
    private IEnumerable<Product> Classical(double n)
    {
        foreach (var (a, za) in equations.Zip(combinations))
        {
            bool Covaries(EquationMoments other) => options.Stacked ? other == a : other.Sample.Units.SameAs(a.Sample.Units);
            foreach (var (b, zb) in equations.Zip(combinations).Where(other => Covaries(other.First)))
            {
                var aliases = options.Stacked ? b.Others : Array.ConvertAll(b.Others, axis => axis.HiddenAlias());
                Node Apart(Node x) => Gather.Rename(Elementwise.Broadcast(x, b.Others), b.Others, aliases);
                Node Both(Node x) => a.Sample.Weighted(b.Sample.Mask(x));
                var over = options.Stacked ? a.Shape : a.Sample.Units;
                if (a.Sample.Mask(b.Sample.Mask(1)).Total(over) == 0)
                    continue;
                var covariance = Reduce.Sum(Both(a.Residual * Apart(b.Residual)), over) / (Reduce.Sum(Both(1), over) * (n * n));
                var shape = a.Shape.Union(Shapes.Of(aliases));
                yield return new(a.Sample.Mask(za), b.Sample.Mask(Apart(zb)), covariance * a.Sample.Weight, shape);
            }
        }
    }
}
