using static Modeling.Algebra;

namespace Modeling;

/// <summary>Which rows each kind of sum reads in a fit, and which weights and draws it takes.</summary>
/// <param name="reading">Gives the weights and the shares.</param>
/// <param name="masks">For each dataset that has rows left out, 1 at the others.</param>
/// <param name="samples">The observations. Where several could weight an axis, the first does.</param>
/// <param name="holders">The models of earlier steps, whose own tensors keep their own samples.</param>
/// <param name="isOfTerms">True in a fit's terms, where a mean by group that holds no parameter is a regressor.</param>
internal sealed class SampleScope(Reading reading, Dictionary<Axis, Node> masks, Sample[] samples, SampledModel[] holders, bool isOfTerms)
    : RowScope(masks)
{
    /// <summary>The axes of a table of targets. A mean by one of those is an implied moment, and no regressor.</summary>
    public Axis[] TargetAxes { get; init; } = [];

    public override bool HasMissingParameters => reading.Missing.Count > 0;

    public override Node? Kept(Axis axis)
    {
        if (axis.Kind == AxisKind.Rows)
            return base.Kept(axis);
        var ofGroups = Array.FindAll(samples, sample => sample.Links.Groups.Length > 0 && sample.Units[0] == axis.Original);
        return ofGroups.Length == 0 || Array.Exists(ofGroups, sample => sample.Kept is null)
            ? null
            : Gather.Rename(ofGroups.Select(Node? (sample) => sample.Kept).Aggregate(Either)!, [axis.Original], [axis]);
    }

    public override Weights WeightsOf(Reduction reduction)
    {
        var (over, simulated) = (reduction.Extent.Over, reading.Simulated?.In(reduction) ?? default);
        if (Array.Find(samples, sample => sample.Units.Length > 1 && over.HasAll(sample.Units)) is { } ofCells)
            return simulated * OfUnits(reduction, ofCells);
        return over.Aggregate(simulated, (all, axis) => all * Along(axis, reduction));
    }

    public override Scope? HolderOf(Tensor tensor) =>
        holders.Length > 0 && Array.Find(holders, model => model.Holds(tensor)) is { } holder ? reading.ScopeOf(holder) : null;

    public override Node? MissingIn(Parameter parameter) => parameter.Elements.Any(element => reading.Missing.Contains(element.Name))
        ? new Data("not estimated", parameter.Shape, parameter.Map(element => reading.Missing.Contains(element.Name) ? 1 : 0))
        : null;

    private Weights Along(Axis axis, Reduction reduction)
    {
        Weights OnAlias(Weights weights) => weights.Map(x => Gather.Rename(x, [axis.Original], [axis]));
        foreach (var sample in samples)
        {
            if (!sample.Links.Reaches(axis.Original, out var toUnits))
                continue;

            // Within one observation, all the elements have the same weight, which its term takes.
            if (reduction.Extent.By is { } groups && groups.Axis != groups.Over && sample.Links.Reaches(groups.Axis, out _))
                return default;
            var own = DrawsWholeGroups(reduction, sample, toUnits) ? Given(sample) : OfUnits(reduction, sample);
            return OnAlias(own.Map(x => toUnits is null ? x : Gather.Of(x, [toUnits])));
        }
        if (axis.Kind == AxisKind.Rows)
            return OnAlias(samples.Select(sample => OfSelected(reduction, axis.Original, sample)).OfType<Weights>().FirstOrDefault());

        var ofRows = UnitLinks.RowsInto(axis.Original, reduction.Operands);
        var candidates = ofRows.SelectMany(_ => samples, (levels, sample) => OfGroups(reduction, levels, sample));
        return OnAlias(candidates.OfType<Weights>().FirstOrDefault());
    }

    private Weights Given(Sample sample) => new(sample.Weights is null ? null : reading.GivenWeightOf(sample), null);

    private bool IsRegressor(Reduction reduction) =>
        isOfTerms && reduction is Average { Extent.By: { } groups, IsDataOnly: true } && !TargetAxes.Has(groups.Axis);

    private Weights OfUnits(Reduction reduction, Sample sample) =>
        IsRegressor(reduction) ? Given(sample) : Given(sample) * reading.SharesIn(reduction, sample);

    /// <summary>A cluster that is drawn twice makes two groups with the same sum, and not one with twice the sum.</summary>
    private bool DrawsWholeGroups(Reduction reduction, Sample sample, Index? toUnits)
    {
        if (reduction is not { IsScaleFree: false, Extent.By.Index: var groups })
            return false;
        var clusters = reading.ClustersOf(sample).Select(own => toUnits is null ? own : own.Through([toUnits]));
        double[] counted =
            [.. groups.Values.Select((_, at) => (toUnits?.Values[at] ?? at) is >= 0 and var unit && sample.Has(unit) ? 1 : 0)];
        return clusters.Any(own => reading.LieWithin(groups, own, counted));
    }

    /// <summary>
    /// A selection of a sample's rows is a dataset of its own, with no given weights. But its rows are drawn when the sample's are.
    /// </summary>
    private Weights? OfSelected(Reduction reduction, Axis rows, Sample sample)
    {
        if (IsRegressor(reduction) || ForeignRows.ObservationsOf(rows, sample) is not { } units)
            return null;
        var shares = reading.SharesIn(reduction, sample);
        return shares.Map(x => units.HasGaps ? Where(units.AsNode < 0, 1, Gather.Of(x, [units])) : Gather.Of(x, [units]));
    }

    /// <summary>
    /// The weights of groups of rows that are not the observations, in a sum over those groups; null if this sample gives them none.
    /// A group has the weight of the observation that it lies in, or the share of the cluster that it lies in.
    /// </summary>
    private Weights? OfGroups(Reduction reduction, Index ofRows, Sample sample)
    {
        if (sample.Units is not [var units] || !sample.Links.Reaches(ofRows.Shape[0], out var toUnits))
            return null;
        if (toUnits?.Per(ofRows) is { } within)
            return OfUnits(reduction, sample).Map(x => Gather.Of(x, [within]));
        if ((toUnits is null ? ofRows : ofRows.Per(toUnits)) is not { } ofUnits
            || !reading.ClustersOf(sample).Any(clusters => reading.LieWithin(ofUnits, clusters, sample.Kept?.Values)))
        {
            return null;
        }
        Node Total(Node x) => Reduce.Sum(sample.Mask(x), [units], ofUnits);
        return reading.SharesIn(reduction, sample).Map(x => Where(Total(1), Total(x) / Total(1), 1));
    }
}
