namespace Modeling;

/// <summary>The part of each observation's influence that comes through the sums over rows inside a model.</summary>
internal static class InnerInfluence
{
    /// <param name="reading">How the fit reads its samples, after it has lowered its terms.</param>
    /// <param name="samples">The samples of this step and of the earlier ones.</param>
    /// <param name="equations">Writes l'm, summed over the observations, under a reading.</param>
    /// <param name="unit">Groups of the samples' units that are the observations in their place, if any.</param>
    public static Contribution[] Of(Reading reading, IEnumerable<Sample> samples, Func<Reading, Node> equations, Factor? unit = null) =>
        reading.Shares.Any() ? Under(reading.Varied(), samples, equations, unit) : [];

    /// <summary>What the rows of the other datasets that a model sums over would add, if those were samples too.</summary>
    public static Contribution[] OfOtherData(Reading reading, Sample[] samples, Func<Reading, Node> equations)
    {
        var all = Under(reading.VariedWithOtherData(), samples, equations, unit: null);
        return Array.FindAll(all, part => !Array.Exists(samples, sample => sample.Links.Origin == part.Dataset));
    }

    private static Contribution[] Under(Reading varied, IEnumerable<Sample> samples, Func<Reading, Node> equations, Factor? unit)
    {
        var total = equations(varied);
        var shares = varied.Shares.ToArray();
        Node[] added = [.. shares.Select(share => share.Added)];
        var slopes = Graph.WithoutAdded(Reverse.Gradient(total, added), added);
        return [.. shares.Zip(slopes, (share, slope) => Of(share, slope, varied, samples, unit))];
    }

    private static Contribution Of(Reading.Share share, Node slope, Reading reading, IEnumerable<Sample> samples, Factor? unit)
    {
        var (sample, units) = (share.Sample, share.Sample.Units);
        var draws = reading.DrawsOf(sample);
        Node Drawn(Node x) => draws is null ? x : Algebra.Where(draws, draws * x, 0);
        var own = new Contribution(sample.Mask(Drawn(slope)), units, [sample]) { Draws = draws };
        if (share.IsScaleFree)
            return own;

        // A resample keeps the number of observations, so the influence is centred over all that it draws from. A mean's is already.
        var all = own with { Samples = [sample, .. samples.Where(other => other != sample && other.Units.SameAs(units))] };
        var size = Algebra.Where(all.Present, Drawn(all.Copies), 0);
        if (unit is not null && sample.Links.TryLevelsOf(unit) is { } levels)
            size = Algebra.Where(all.Present, size / Gather.Of(Reduce.Sum(all.Present, units, levels), [levels]), 0);
        return all with { Value = own.Value - size * (Reduce.Sum(own.Value, units) / Reduce.Sum(size, units)) };
    }
}
