namespace Modeling;

/// <summary>A block of a dense matrix, or its transpose, sharing the matrix's storage.</summary>
internal readonly record struct MatrixView(double[] Values, int Offset, int Rows, int Columns, int RowStride, int ColumnStride)
{
    public MatrixView Transposed => new(Values, Offset, Columns, Rows, ColumnStride, RowStride);

    public ref double this[int row, int column] => ref Values[IndexOf(row, column)];

    public int IndexOf(int row, int column) => Offset + row * RowStride + column * ColumnStride;

    public MatrixView Block(int row, int column, int rows, int columns) =>
        new(Values, IndexOf(row, column), rows, columns, RowStride, ColumnStride);

    /// <summary>One row of a view whose columns are adjacent.</summary>
    public Span<double> Row(int row) => Values.AsSpan(IndexOf(row, 0), Columns);
}
