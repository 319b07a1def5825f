namespace Modeling;

/// <summary>Puts equations together as g = Z'e / n, aligned by unit or stacked.</summary>
internal sealed class GmmMoments
{
    private readonly GmmOptions options;
    private readonly EquationMoments[] equations;
    private readonly List<string> names = [];
    private readonly Variable multipliers;
    private readonly Tensor[] combinations;

    public GmmMoments(Equation[] equations, GmmOptions options, Func<Tensor?, Selection> selection)
    {
        if (options is { Stacked: true, Unit: not null })
            throw new ModelingException("Stacked equations count each residual as an observation, so they cannot also have a Unit.");
        this.options = options;
        this.equations = [.. equations.Select(equation => selection(equation.Rows) is var chosen && options.Unit is { } unit
            ? new EquationMoments(equation, chosen with { Ids = [.. chosen.Ids, unit] }, names)
            : new EquationMoments(equation, chosen, names))];
        multipliers = Influence.NewMultipliers(names.Count);
        combinations = Array.ConvertAll(this.equations, equation => equation.Combination(multipliers));
    }

    public MomentSystem Build(Covariance covariance)
    {
        var present = Contribution.Aligned(equations.Select(equation => Share(equation, 1)));
        var units = IndependentUnits.Of([.. present.Select(part => part with { Value = part.Present })]);
        var observations = options.Unit is { } unit ? CountOf(unit, present) : units.Sum(one => Total(one.Copies * (one.Value > 0), one.Shape));
        var n = options.SamplingWeights is null || options.Unit is not null
            ? observations
            : present.Sum(part => Total(part.Samples[0].GivenWeight * part.Present, part.Shape));
        var isClassical = covariance.Kind == CovarianceKind.Classical;
        if (units.Length < present.Length && (options.Centred || isClassical))
        {
            throw new ModelingException(
                "A centred or classical S needs equations on one dataset. Pick each one's rows with Equation.Rows, not data.Where.");
        }

        var shares = Contribution.Aligned(equations.Zip(combinations, (e, z) => Share(e, e.Sample.Weighted(e.Residual / n * z))));
        var influence = isClassical
            ? new Influence(multipliers, [], [.. Classical(n)])
            : new(multipliers, options.Centred ? Centred(shares, n) : shares);
        (Tensor, Index)[] parts = [.. equations.SelectMany(e => e.Parts(n)).Select(part => Placed(part.Item1, part.Item2.Onto(multipliers.Shape[0])))];
        return new([.. names], parts, influence, n, [.. equations.Select(equation => equation.Sample)])
        {
            Observations = observations,
            Shares = shares,
            Equations = [.. equations.Select(
                e => new EquationSample(e.Name, (long)(e.Sample.Count * (options.Stacked ? e.Others.Volume() : 1)), e.Sample.Dropped))],
            Terms = [.. equations.SelectMany(equation => equation.Terms)],
            InstrumentProducts = [.. equations.Zip(combinations, (e, z) => Squared(e.Sample.Mask(z), e.Sample.Weight / n, e.Shape))],
        };
    }

    // Ranks can add up the moments, but not terms that each has for its own rows.
    private static (Tensor, Index) Placed(Tensor terms, Index positions) => RowSplit.Of(terms.Shape) is null
        ? (terms, positions)
        : (Reduce.Sum(terms, terms.Shape, positions), Index.Identity(positions.Target, positions.Target));

    private static double Total(Tensor x, Axis[] shape) =>
        x is Constant constant && RowSplit.Of(shape) is null ? constant.Value * shape.Volume() : Reduce.Sum(x, shape).ToArray()[0];

    private static Product Squared(Tensor x, Tensor weight, Axis[] shape) => new(x, x, weight, shape);

    private static Tensor ByUnit(Factor unit, Contribution[] parts, Func<Contribution, Tensor> value) =>
        parts.Select(part => Reduce.Sum(value(part), part.Shape, part.Samples[0].Links.LevelsOf(unit))).Aggregate((a, b) => a + b);

    private static double CountOf(Factor unit, Contribution[] parts) => Total(ByUnit(unit, parts, part => part.Present) > 0, [unit.Axis]);

    private Contribution Share(EquationMoments equation, Tensor value) => options.Stacked
        ? new(value, equation.Shape, [equation.Sample], IsStacked: true)
        : new(Reduce.Sum(value, equation.Others), equation.Sample.Units, [equation.Sample]);

    /// <summary>Each observation loses its share of the mean. A unit's rows share one observation's loss.</summary>
    private Contribution[] Centred(Contribution[] shares, double n)
    {
        Tensor Sum(Func<Contribution, Tensor> value) => shares.Select(part => Reduce.Sum(value(part), part.Shape)).Aggregate((a, b) => a + b);
        var mean = Sum(part => part.Value) / (options.Resampling is null ? n : Sum(part => Functions.Where(part.Present, Size(part), 0)));
        Tensor Size(Contribution part) => options.Unit is { } unit
            ? (part.Samples[0].Draws ?? 1) / Gather.Of(ByUnit(unit, shares, other => other.Present), [part.Samples[0].Links.LevelsOf(unit)])
            : part.Samples[0].Weight;
        return [.. shares.Select(part => part with { Value = part.Value - Functions.Where(part.Present, Size(part), 0) * mean })];
    }

    /// <summary>
    /// The homoskedastic Var(g): for each pair of residuals, their mean product times Z'Z / n^2 over the rows that both have.
    /// </summary>
    private IEnumerable<Product> Classical(double n)
    {
        foreach (var (a, za) in equations.Zip(combinations))
        {
            foreach (var (b, zb) in equations.Zip(combinations).Where(other => options.Stacked ? other.First == a : other.First.Sample.Units.SameAs(a.Sample.Units)))
            {
                var aliases = options.Stacked ? b.Others : Array.ConvertAll(b.Others, axis => axis.HiddenAlias());
                Tensor Apart(Tensor x) => Gather.Rename(Elementwise.Broadcast(x, b.Others), b.Others, aliases);
                Tensor Both(Tensor x) => a.Sample.Weighted(b.Sample.Mask(x));
                var over = options.Stacked ? a.Shape : a.Sample.Units;
                if (Total(a.Sample.Mask(b.Sample.Mask(1)), over) == 0)
                    continue;
                var covariance = Reduce.Sum(Both(a.Residual * Apart(b.Residual)), over) / (Reduce.Sum(Both(1), over) * (n * n));
                yield return new(a.Sample.Mask(za), b.Sample.Mask(Apart(zb)), covariance * a.Sample.Weight, a.Shape.Union(Shapes.Of(aliases)));
            }
        }
    }
}
