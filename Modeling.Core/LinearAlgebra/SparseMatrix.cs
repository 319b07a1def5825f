namespace Modeling;

/// <summary>An immutable matrix in compressed sparse row form. Entries that are not stored are zero.</summary>
public sealed partial class SparseMatrix
{
    /// <summary>Wraps the arrays without copying. Columns ascend within a row; matrices with one pattern share the index arrays.</summary>
    internal SparseMatrix(int columnCount, int[] rowStarts, int[] columns, double[] values)
    {
        ColumnCount = columnCount;
        RowStarts = rowStarts;
        Columns = columns;
        Values = values;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => RowStarts.Length - 1;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>The number of stored entries: those that can differ from zero.</summary>
    public int StoredCount => Values.Length;

    internal int[] RowStarts { get; }

    internal int[] Columns { get; }

    internal double[] Values { get; }

    /// <summary>One entry, counted from zero.</summary>
    public double this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)RowCount, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)ColumnCount, nameof(column));
            var at = Array.BinarySearch(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row], column);
            return at < 0 ? 0 : Values[at];
        }
    }

    /// <summary>The stored entries, row by row.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (var row = 0; row < RowCount; row++)
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                yield return (row, Columns[at], Values[at]);
    }

    /// <summary>A dense copy.</summary>
    public double[,] ToArray()
    {
        var dense = new double[RowCount, ColumnCount];
        foreach (var (row, column, value) in Entries())
            dense[row, column] = value;
        return dense;
    }
}
