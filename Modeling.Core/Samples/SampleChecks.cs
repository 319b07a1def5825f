namespace Modeling;

/// <summary>Compares a model's sums with its sample, and with the samples of earlier steps.</summary>
internal static class SampleChecks
{
    /// <summary>What a reader must know of how the model's sums read the sample.</summary>
    public static IEnumerable<Finding> Findings(SampledModel model) => [.. CutChoiceSets(model), .. UnevenGroups(model), .. Rebuilt(model)];

    /// <summary>
    /// The groupings of the sums that take no weights, where the user has not said so and they span several observations.
    /// </summary>
    public static IEnumerable<Factor> UnstatedGroups(IEnumerable<Reduction> sums, Sample sample) =>
        from sum in sums
        where sum is { TakesWeights: false, Extent: { By: not null, Stated: null } }
        let groups = sum.Extent.By!
        where groups.Axis != groups.Over && sample.Links.Reaches(groups.Over.Original, out _) && !sample.Links.Reaches(groups.Axis, out _)
        group groups by groups.Index into alike
        select alike.First();

    /// <summary>True when some number of the observations differs within a group, among those that are in.</summary>
    public static bool VariesWithin(Factor groups, SampledModel model, Sample sample, Func<int, double> ofUnit)
    {
        sample.Links.Reaches(groups.Over.Original, out var toUnits);
        var rows = model.RowsOf(groups.Over);
        var seen = new double?[groups.Axis.Length];
        var varies = false;
        foreach (var (at, group) in groups.Index.Values.Index())
        {
            var unit = toUnits?.Values[at] ?? at;
            if (group >= 0 && unit >= 0 && sample.Has(unit) && rows?.Has(at) != false)
                varies |= (seen[group] ??= ofUnit(unit)) != ofUnit(unit);
        }
        return sample.Units.Partition().Summed(varies ? 1 : 0)[0] > 0;
    }

    /// <summary>What to do about a sum by group whose rows may be observations.</summary>
    public static string GroupAdvice(Factor groups) =>
        $"If its rows are observations, write Sum or LogSumExp with by: {groups}, GroupRows.Observations. If they are the parts of one, " +
        $"as in a choice set or a market, make '{groups}' the unit of the weights and the errors, or say GroupRows.Parts.";

    /// <summary>A row is one observation, repeated so many times, in every step that uses it.</summary>
    public static void RequireSameFrequencies(SampledModel model)
    {
        var pairs =
            from own in model.Samples
            from earlier in model.Earlier.SelectMany(step => step.Samples)
            where (own.AreFrequencies || earlier.AreFrequencies) && own.Links.Origin is not null && own.Links.Origin == earlier.Links.Origin
            select (own.Links.Origin!, Own: CopiesByRow(own), Earlier: CopiesByRow(earlier));
        foreach (var (rows, own, earlier) in pairs)
        {
            var row = Enumerable.Range(0, own.Length).FirstOrDefault(at => own[at] > 0 && earlier[at] > 0 && own[at] != earlier[at], -1);
            if (row >= 0)
            {
                throw new ModelingException(
                    $"Steps on the same rows need the same frequency weights, but row {row + 1} of {rows.Source?.Name} counts " +
                    $"{Wording.Count((long)earlier[row], "time")} in an earlier step and " +
                    $"{Wording.Count((long)own[row], "time")} in this one.");
            }
        }
    }

    /// <summary>For each row of the dataset that a sample comes from, how many observations it stands in; 0 if it is out.</summary>
    private static double[] CopiesByRow(Sample sample)
    {
        var rows = sample.Links.Datasets.First();
        sample.Links.Reaches(rows, out var toUnits);
        var ofUnits = Elementwise.Broadcast(sample.Mask(sample.Copies), sample.Units).OwnValues();
        var copies = new double[rows.Origin.Length];
        foreach (var (row, place) in UnitLinks.InOrigin(rows).Values.Index())
        {
            if ((toUnits?.Values[row] ?? row) is >= 0 and var unit)
                copies[place] = Math.Max(copies[place], ofUnits[unit]);
        }
        return copies;
    }

    // A choice set without its chosen row biases a conditional logit.
    private static IEnumerable<Finding> CutChoiceSets(SampledModel model)
    {
        var observed = model.Samples.SelectMany(sample => sample.Links.Groups);
        foreach (var sets in model.OwnSums.OfType<LogOfSum>().SelectMany(sum => sum.Extent.Indexes).Intersect(observed))
        {
            var rows = model.RowsOf(sets.Shape[0])!;
            IEnumerable<int> SetsWith(Func<int, bool> row) => sets.Values.Where((set, at) => set >= 0 && row(at));
            var own = rows.Dropped == 0 ? 0 : SetsWith(rows.WasDropped).Intersect(SetsWith(rows.Has)).Count();
            if (sets.Target.Partition.Summed(own)[0] is > 0 and var count)
            {
                yield return new(
                    FindingKind.CutChoiceSets,
                    $"Missing values took some rows, but not all, from {Wording.Count((long)count, "level")} of '{sets.Target}', " +
                    "over which the model takes a LogSumExp.",
                    "If those are choice sets, one that lost its chosen row must add nothing: " +
                    "multiply the LogSumExp by the Sum of the choices.");
            }
        }
    }

    private static IEnumerable<Finding> UnevenGroups(SampledModel model) =>
        from sample in model.Samples
        where sample.Weights is not null
        from groups in UnstatedGroups(model.OwnSums, sample)
        where VariesWithin(groups, model, sample, unit => sample.Weights!.Values.Values[unit])
        select new Finding(
            FindingKind.GroupsOfObservations,
            $"The weights vary within the levels of '{groups}', but a sum by that factor takes no weights.",
            GroupAdvice(groups));

    private static IEnumerable<Finding> Rebuilt(SampledModel model)
    {
        var sameness = new Sameness();
        var rebuilt =
            from earlier in model.Earlier
            from held in earlier.OwnSums
            where held.Extent.Rows is not null
            join own in model.OwnSums on sameness.ClassOf(held) equals sameness.ClassOf(own)
            where ReadsDifferently(own, model, earlier)
            select own;
        return model.Earlier.Length == 0 ? [] : rebuilt.DistinctBy(sameness.ClassOf).Select(sum => new Finding(
            FindingKind.SumOverOtherRows,
            $"{sum.Print([.. sum.Operands.Select(_ => new Printed("...", IsInfix: false))])} is written anew here, so it takes this " +
            "step's rows and weights, although an equal one in an earlier step took others.",
            "To keep the earlier step's, use that very tensor."));
    }

    private static bool ReadsDifferently(Reduction sum, SampledModel model, SampledModel earlier)
    {
        var rows = sum.Extent.Rows!.Original;
        double[] WeightsIn(SampledModel step) =>
            Array.Find(step.Samples, one => one.Links.Datasets.Contains(rows))?.Weights?.Values.Values ?? [];
        var differs = !model.RowsOf(rows)!.IsSameAs(earlier.RowsOf(rows)!)
            || (sum.TakesWeights && !WeightsIn(model).AsSpan().SequenceEqual(WeightsIn(earlier)));
        return rows.Partition.Summed(differs ? 1 : 0)[0] > 0;
    }
}
