namespace Modeling;

/// <summary>Sums over rows that are not a fit's observations: a selection of them, or another dataset.</summary>
internal static class ForeignRows
{
    /// <summary>While a smaller share of a sum's rows is held fixed, its error is short by under 5%.</summary>
    private const double NegligibleShare = 0.1;

    /// <summary>For rows that were selected from a sample's, the observation of each, with a gap where it is out; otherwise null.</summary>
    public static Index? ObservationsOf(Axis rows, Sample sample)
    {
        for (var places = UnitLinks.InWhole(rows); places is not null; places = UnitLinks.InWhole(places.Target)?.Through([places]))
        {
            if (!sample.Links.Reaches(places.Target, out var toUnits))
                continue;
            var units = toUnits?.Through([places]) ?? places;
            return new(units.Shape, Array.ConvertAll(units.Values, unit => unit >= 0 && sample.Has(unit) ? unit : -1), units.Target);
        }
        return null;
    }

    /// <summary>The datasets that some sums read, and whose sampling neither influence nor a bootstrap of these samples counts.</summary>
    public static IEnumerable<Axis> HeldFixed(IEnumerable<Reduction> sums, Sample[] samples)
    {
        bool IsCounted(Axis rows, Sample sample) => sample.Links.Reaches(rows, out _)
            || ObservationsOf(rows, sample)?.Values.Count(unit => unit < 0) <= NegligibleShare * rows.Length;
        var datasets =
            from sum in sums
            where sum is { TakesWeights: true, Extent.Rows.Partition: null } and not Average { Extent.By: not null, IsDataOnly: true }
            select sum.Extent.Rows!.Original;
        return datasets.Distinct().Where(rows => !Array.Exists(samples, sample => IsCounted(rows, sample)));
    }

    /// <summary>
    /// Warns of those that come from the samples' own data, and so are as random. Another dataset may be a grid or a census.
    /// </summary>
    public static IEnumerable<Finding> Findings(IEnumerable<Reduction> sums, Sample[] samples) =>
        from rows in HeldFixed(sums, samples)
        where Array.Exists(samples, sample => sample.Links.Origin == rows.Origin)
        select new Finding(
            FindingKind.SumOverOtherRows,
            $"A sum or a mean runs over rows of {rows.Source?.Name} that are not in the fit's sample, and the errors leave out its noise.",
            "Estimate it in an earlier step, or say that it is fixed by writing its value as a number.");
}
