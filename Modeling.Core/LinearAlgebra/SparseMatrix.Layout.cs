namespace Modeling;

// Making, converting and rearranging sparse matrices.
public sealed partial class SparseMatrix
{
    /// <summary>True when every entry is stored, so that the values are a dense matrix.</summary>
    internal bool IsFull => StoredCount == (long)RowCount * ColumnCount;

    /// <summary>The nonzero entries of a dense matrix.</summary>
    internal static SparseMatrix From(Matrix dense)
    {
        var stored = dense.Values.Length - dense.Values.AsSpan().Count(0.0);
        var (starts, columns, values) = (new int[dense.RowCount + 1], new int[stored], new double[stored]);
        for (int row = 0, at = 0; row < dense.RowCount; starts[++row] = at)
            for (var column = 0; column < dense.ColumnCount; column++)
                if (dense[row, column] != 0)
                    (columns[at], values[at++]) = (column, dense[row, column]);
        return new SparseMatrix(dense.ColumnCount, starts, columns, values);
    }

    /// <summary>Entries may come in any order, and those at one place are added.</summary>
    internal static SparseMatrix FromEntries(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var all = entries.ToArray();
        var starts = GroupStarts(Array.ConvertAll(all, entry => entry.Row), rows);
        var next = starts[..];
        var byRow = new int[all.Length];
        for (var at = 0; at < all.Length; at++)
            byRow[next[all[at].Row]++] = at;
        var builder = new SparseRowBuilder(rows, columns, all.Length);
        for (var row = 0; row < rows; row++)
        {
            for (var at = starts[row]; at < starts[row + 1]; at++)
                builder.Add(all[byRow[at]].Column, all[byRow[at]].Value);
            builder.FinishRow();
        }
        return builder.Build();
    }

    internal static SparseMatrix Identity(int size) => FromDiagonal([.. Enumerable.Repeat(1.0, size)]);

    internal static SparseMatrix FromDiagonal(double[] diagonal) =>
        new(diagonal.Length, [.. Enumerable.Range(0, diagonal.Length + 1)], [.. Enumerable.Range(0, diagonal.Length)], diagonal);

    /// <summary>Where each key's group would start if the keys were sorted, with the total at the end.</summary>
    internal static int[] GroupStarts(ReadOnlySpan<int> keys, int groups)
    {
        var starts = new int[groups + 1];
        foreach (var key in keys)
            starts[key + 1]++;
        for (var group = 0; group < groups; group++)
            starts[group + 1] += starts[group];
        return starts;
    }

    internal ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(RowStarts[row], RowStarts[row + 1] - RowStarts[row]);

    internal ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(RowStarts[row], RowStarts[row + 1] - RowStarts[row]);

    internal bool HasPatternOf(SparseMatrix other) =>
        ColumnCount == other.ColumnCount && RowStarts.AsSpan().SequenceEqual(other.RowStarts)
            && Columns.AsSpan().SequenceEqual(other.Columns);

    internal SparseMatrix WithValues(double[] values) => new(ColumnCount, RowStarts, Columns, values);

    internal Matrix ToMatrix()
    {
        var dense = new Matrix(RowCount, ColumnCount);
        for (var row = 0; row < RowCount; row++)
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                dense[row, Columns[at]] = Values[at];
        return dense;
    }

    internal SparseMatrix Transpose()
    {
        var starts = GroupStarts(Columns, ColumnCount);
        var (next, rows, values) = (starts[..], new int[StoredCount], new double[StoredCount]);
        for (var row = 0; row < RowCount; row++)
        {
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
            {
                var to = next[Columns[at]]++;
                (rows[to], values[to]) = (row, Values[at]);
            }
        }
        return new SparseMatrix(RowCount, starts, rows, values);
    }

    /// <summary>The given rows, in the given order.</summary>
    internal SparseMatrix SelectRows(int[] rows)
    {
        var starts = new int[rows.Length + 1];
        for (var i = 0; i < rows.Length; i++)
            starts[i + 1] = starts[i] + ColumnsOf(rows[i]).Length;
        var (columns, values) = (new int[starts[^1]], new double[starts[^1]]);
        for (var i = 0; i < rows.Length; i++)
        {
            ColumnsOf(rows[i]).CopyTo(columns.AsSpan(starts[i]));
            ValuesOf(rows[i]).CopyTo(values.AsSpan(starts[i]));
        }
        return new SparseMatrix(ColumnCount, starts, columns, values);
    }

    /// <summary>The given columns, in the given order.</summary>
    internal SparseMatrix SelectColumns(int[] columns) =>
        Times(FromEntries(ColumnCount, columns.Length, columns.Select((column, place) => (column, place, 1.0))));
}
