namespace Modeling;

/// <summary>
/// Orders a symmetric matrix so that its Cholesky factor stays sparse, by always eliminating the index with fewest neighbours.
/// </summary>
internal static class MinimumDegree
{
    /// <summary>Up to this size a dense factorisation is cheaper than looking for structure.</summary>
    private const int DenseSize = 24;

    /// <summary>The indexes worth eliminating sparsely, in order. The rest form a block that is nearly full.</summary>
    public static List<int> SparseIndexes(SparseMatrix matrix)
    {
        var size = matrix.RowCount;
        var order = new List<int>();
        if (size <= DenseSize)
            return order;

        var neighbours = Graph(matrix);
        var queue = new PriorityQueue<int, long>();
        long Priority(int index) => (long)neighbours[index]!.Count * size + index;
        for (var index = 0; index < size; index++)
            if (neighbours[index] is not null)
                queue.Enqueue(index, Priority(index));

        while (queue.TryDequeue(out var index, out var priority))
        {
            if (neighbours[index] is not { } clique || priority != Priority(index))
                continue;
            if (clique.Count > Math.Max(DenseSize, (size - order.Count) / 8))
                break;
            order.Add(index);
            neighbours[index] = null;
            foreach (var neighbour in clique)
            {
                var joined = neighbours[neighbour]!;
                joined.Remove(index);
                foreach (var other in clique)
                    if (other != neighbour)
                        joined.Add(other);
                queue.Enqueue(neighbour, Priority(neighbour));
            }
        }
        return order;
    }

    /// <summary>Each index's neighbours. Crowded indexes go last in any good order, so they are left out from the start.</summary>
    private static HashSet<int>?[] Graph(SparseMatrix matrix)
    {
        var crowded = Math.Min(matrix.RowCount / 2, 10 * Math.Sqrt(matrix.RowCount));
        var neighbours = new HashSet<int>?[matrix.RowCount];
        for (var index = 0; index < neighbours.Length; index++)
            neighbours[index] = matrix.ColumnsOf(index).Length > crowded ? null : [];
        for (var index = 0; index < neighbours.Length; index++)
        {
            if (neighbours[index] is not { } own)
                continue;
            foreach (var other in matrix.ColumnsOf(index))
                if (other != index && neighbours[other] is { } theirs && own.Add(other))
                    theirs.Add(index);
        }
        return neighbours;
    }
}
