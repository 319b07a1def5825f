namespace Modeling;

/// <summary>Adds up an evaluator's results over the parts of an axis, whose matrices may store different entries.</summary>
internal sealed class PartialResults(IPartition partition)
{
    private (SparseMatrix Union, int[] Places)? pattern;

    public (double[][] Nodes, SparseMatrix Matrix) Of(double[][] tensors, SparseMatrix own)
    {
        var (union, places) = pattern ??= Join(own);
        var all = new double[union.StoredCount + tensors.Sum(tensor => tensor.Length)];
        for (var i = 0; i < places.Length; i++)
            all[places[i]] = own.Values[i];
        var (at, ranges) = (union.StoredCount, new Range[tensors.Length]);
        for (var i = 0; i < tensors.Length; at += tensors[i++].Length)
            tensors[i].CopyTo(all.AsSpan(ranges[i] = at..(at + tensors[i].Length)));
        partition.Sum(all);
        return (Array.ConvertAll(ranges, range => all[range]), union.WithValues(all[..union.StoredCount]));
    }

    private (SparseMatrix, int[]) Join(SparseMatrix own)
    {
        long[] keys = [.. own.Entries().Select(entry => ((long)entry.Row << 32) + entry.Column)];
        var all = own.RowCount == 0 ? [] : partition.Union(keys);
        var starts = SparseMatrix.GroupStarts(Array.ConvertAll(all, key => (int)(key >> 32)), own.RowCount);
        var union = new SparseMatrix(own.ColumnCount, starts, Array.ConvertAll(all, key => (int)key), new double[all.Length]);
        return (union, Array.ConvertAll(keys, key => Array.BinarySearch(all, key)));
    }
}
