namespace Modeling;

/// <summary>
/// The units of a stratum in all the parts of the rows. Every part draws the same resample of them all, and reads its own units' draws,
/// so that the resample does not depend on how the rows are divided.
/// </summary>
/// <param name="Copies">How many observations each unit of the whole stands for; 0 if no step uses it.</param>
/// <param name="Places">Where each unit of this part is among those.</param>
internal sealed record WholeUnits(double[] Copies, int[] Places)
{
    /// <param name="ids">The axis of the units.</param>
    /// <param name="own">How many observations each stands for in this part.</param>
    /// <param name="partition">The partition of the rows, if any.</param>
    public static WholeUnits Of(Axis ids, double[] own, IPartition? partition)
    {
        if (partition is null)
            return new(own, [.. Enumerable.Range(0, own.Length)]);

        // Clusters that span the parts are known to them all, and count once.
        if (ids.Partition is null)
            return new(Array.ConvertAll(partition.Summed(own), parts => Math.Min(parts, 1)), [.. Enumerable.Range(0, own.Length)]);

        var (places, length) = WholeOrder.Of(ids, partition);
        var copies = new double[length];
        foreach (var (place, size) in places.Zip(own))
            copies[place] = size;
        return new(partition.Summed(copies), places);
    }
}
