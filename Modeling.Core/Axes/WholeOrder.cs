namespace Modeling;

/// <summary>Puts the parts of a partitioned axis together, in the order that the axis has in a process that holds all of it.</summary>
internal static class WholeOrder
{
    /// <summary>The place in the whole of each element of this part, and the length of the whole.</summary>
    public static (int[] Places, int Length) Of(Axis axis, IPartition partition)
    {
        if (axis.Kind == AxisKind.Rows)
        {
            // Rows that did not come from one file follow each other, part after part.
            return axis.Source?.Order is { } order
                ? Ranked(partition.Gather(order), order, Comparer<int>.Default)
                : InTurn(axis, partition);
        }
        if (axis.Numbers is { } numbers)
            return Ranked(partition.Gather(numbers), numbers, Comparer<double>.Default);
        return Ranked(partition.Gather(axis.Labels), axis.Labels, StringComparer.Ordinal);
    }

    private static (int[], int) InTurn(Axis axis, IPartition partition)
    {
        int[] lengths = [.. partition.Gather([axis.Length]).Select(own => own[0])];
        return ([.. Enumerable.Range(lengths[..partition.Rank].Sum(), axis.Length)], lengths.Sum());
    }

    private static (int[], int) Ranked<T>(T[][] parts, IEnumerable<T> own, IComparer<T> comparer)
    {
        T[] all = [.. parts.SelectMany(keys => keys)];
        Array.Sort(all, comparer);
        return ([.. own.Select(key => Array.BinarySearch(all, key, comparer))], all.Length);
    }
}
