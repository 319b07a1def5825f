using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>Fills a sparse matrix from evaluated tensors. The pattern is found once, so a fill costs one addition for each entry.</summary>
internal sealed class SparseAssembly
{
    private const int FewestToMask = 9, MostToMask = 1 << 22;

    /// <summary>An entry has a value, and about eight integers while its place is being found.</summary>
    private const int BytesForEntry = sizeof(double) + 8 * sizeof(int);

    private readonly SparseMatrix pattern;
    private readonly int[] ends;
    private readonly int[] sources;
    private readonly int[] places;

    /// <summary>With <paramref name="symmetric"/>, only the upper triangle is computed, and it is mirrored.</summary>
    public SparseAssembly(int rowCount, int columnCount, IEnumerable<Entries> parts, bool symmetric = false)
    {
        List<int> rows = [], columns = [], offsets = [], counts = [];
        var outputs = new List<Node>();
        foreach (var part in parts.Select(part => part.Reduced()))
        {
            part.Space.Size("A matrix of derivatives", BytesForEntry);
            var (row, column) = (part.Row.Over(part.Space), part.Column.Over(part.Space));
            var offset = Shapes.Offsets(part.Space, part.Value.Shape);
            foreach (var list in new[] { rows, columns, offsets })
                list.EnsureCapacity(list.Count + row.Length);
            for (var i = 0; i < row.Length; i++)
            {
                if ((row[i] | column[i]) < 0 || (symmetric && column[i] < row[i]))
                    continue;
                Add(row[i], column[i], offset[i]);
                if (symmetric && column[i] > row[i])
                    Add(column[i], row[i], offset[i]);
            }
            if (rows.Count == counts.LastOrDefault())
                continue;
            outputs.Add(symmetric ? OnlyAt(part.Value, CollectionsMarshal.AsSpan(offsets)[counts.LastOrDefault()..]) : part.Value);
            counts.Add(rows.Count);
        }
        (Outputs, ends, sources) = ([.. outputs], [.. counts], [.. offsets]);
        (pattern, places) = Pattern(rowCount, columnCount, CollectionsMarshal.AsSpan(rows), CollectionsMarshal.AsSpan(columns));

        void Add(int row, int column, int offset)
        {
            rows.Add(row);
            columns.Add(column);
            offsets.Add(offset);
        }
    }

    /// <summary>The tensors that an executable must give after its first <c>count</c> outputs.</summary>
    public Node[] Outputs { get; }

    public (double[][] Nodes, SparseMatrix Matrix) Run(Executable executable, double[][] inputs, int count)
    {
        var values = new double[pattern.Columns.Length];
        var tensors = executable.Run(inputs, count, (part, output, order) => Fill(values, part, output, order));
        return (tensors, pattern.WithValues(values));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[] values, int part, ReadOnlySpan<double> output, int[]? order)
    {
        var own = (part == 0 ? 0 : ends[part - 1])..ends[part];
        ReadOnlySpan<int> to = places.AsSpan(own), from = sources.AsSpan(own);

        // Where each entry has one source, a store saves reading memory that is still untouched.
        var adds = places.Length > values.Length;
        for (var i = 0; i < to.Length; i++)
        {
            var value = output[order is null ? from[i] : order[from[i]]];
            values[to[i]] = (adds ? values[to[i]] : 0) + value;
        }
    }

    /// <summary>Zeroes the other elements of a tensor, so that an engine can see that they need no work.</summary>
    private static Node OnlyAt(Node value, ReadOnlySpan<int> offsets)
    {
        if (value.Shape.Volume() is < FewestToMask or > MostToMask)
            return value;
        var used = new double[value.Shape.Size()];
        foreach (var offset in offsets)
            used[offset] = 1;
        return used.AsSpan().Contains(0) ? Branch.Instance.Of(new Data("the upper triangle", value.Shape, used), value, 0) : value;
    }

    /// <summary>The distinct entries, and each given entry's place among them. Two stable counting sorts put them in order.</summary>
    private static (SparseMatrix, int[]) Pattern(int rowCount, int columnCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var (byColumn, sorted) = (new int[rows.Length], new int[rows.Length]);
        var next = SparseMatrix.GroupStarts(columns, columnCount);
        for (var i = 0; i < rows.Length; i++)
            byColumn[next[columns[i]]++] = i;
        next = SparseMatrix.GroupStarts(rows, rowCount);
        foreach (var i in byColumn)
            sorted[next[rows[i]]++] = i;

        var (starts, places, distinct) = (new int[rowCount + 1], byColumn, new List<int>(rows.Length));
        for (int row = 0, at = 0; row < rowCount; starts[++row] = distinct.Count)
        {
            for (; at < next[row]; at++)
            {
                if (distinct.Count == starts[row] || distinct[^1] != columns[sorted[at]])
                    distinct.Add(columns[sorted[at]]);
                places[sorted[at]] = distinct.Count - 1;
            }
        }
        return (new(columnCount, starts, [.. distinct], []), places);
    }
}
