namespace Modeling;

/// <summary>A dense matrix, stored row by row.</summary>
internal sealed class Matrix
{
    public Matrix(int rows, int columns)
        : this(rows, columns, Allocate(rows, columns))
    {
    }

    /// <summary>Wraps the values without copying.</summary>
    public Matrix(int rows, int columns, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, rows * columns);
        RowCount = rows;
        ColumnCount = columns;
        Values = values;
    }

    public int RowCount { get; }

    public int ColumnCount { get; }

    public double[] Values { get; }

    public MatrixView View => new(Values, 0, RowCount, ColumnCount, ColumnCount, 1);

    public double this[int row, int column]
    {
        get => Values[row * ColumnCount + column];
        set => Values[row * ColumnCount + column] = value;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        for (var i = 0; i < size; i++)
            identity[i, i] = 1;
        return identity;
    }

    public static Matrix From(double[,] entries)
    {
        var matrix = new Matrix(entries.GetLength(0), entries.GetLength(1));
        for (var i = 0; i < matrix.RowCount; i++)
            for (var j = 0; j < matrix.ColumnCount; j++)
                matrix[i, j] = entries[i, j];
        return matrix;
    }

    /// <summary>A vector as a matrix of one column, without copying.</summary>
    public static Matrix Column(double[] values) => new(values.Length, 1, values);

    public Span<double> Row(int row) => Values.AsSpan(row * ColumnCount, ColumnCount);

    public Matrix Copy() => new(RowCount, ColumnCount, [.. Values]);

    public double[,] ToArray()
    {
        var entries = new double[RowCount, ColumnCount];
        for (var i = 0; i < RowCount; i++)
            for (var j = 0; j < ColumnCount; j++)
                entries[i, j] = this[i, j];
        return entries;
    }

    public Matrix Transpose()
    {
        var result = new Matrix(ColumnCount, RowCount);
        CopyColumnsTo(result, 0);
        return result;
    }

    /// <summary>Writes each column into a row of a matrix at least as wide, from one of its rows on.</summary>
    public void CopyColumnsTo(Matrix target, int firstRow)
    {
        const int Band = 16;
        for (var first = 0; first < RowCount; first += Band)
        {
            for (var j = 0; j < ColumnCount; j++)
            {
                var band = target.Row(firstRow + j)[first..Math.Min(first + Band, RowCount)];
                for (var i = 0; i < band.Length; i++)
                    band[i] = this[first + i, j];
            }
        }
    }

    /// <summary>A'B, without forming the transpose.</summary>
    public Matrix TransposeTimes(Matrix right) => Product(View.Transposed, right.View);

    /// <summary>Copies the upper triangle of a square matrix over the lower.</summary>
    public void MirrorUpperTriangle()
    {
        const int Band = 16;
        for (var first = 0; first < RowCount; first += Band)
            for (var j = first + 1; j < ColumnCount; j++)
                for (var i = first; i < Math.Min(first + Band, j); i++)
                    this[j, i] = this[i, j];
    }

    public static Matrix operator *(Matrix left, Matrix right) => Product(left.View, right.View);

    public static double[] operator *(Matrix matrix, double[] vector) => (matrix * Column(vector)).Values;

    public static Matrix operator *(double factor, Matrix matrix) => new(matrix.RowCount, matrix.ColumnCount, matrix.Values.Scaled(factor));

    public static Matrix operator *(Matrix matrix, double factor) => factor * matrix;

    public static Matrix operator +(Matrix left, Matrix right) => Sum(left, 1, right);

    public static Matrix operator -(Matrix left, Matrix right) => Sum(left, -1, right);

    private static Matrix Product(MatrixView left, MatrixView right)
    {
        var product = new Matrix(left.Rows, right.Columns);
        DenseProduct.Add(product.View, 1, left, right);
        return product;
    }

    private static Matrix Sum(Matrix left, double sign, Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, left.RowCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.ColumnCount, left.ColumnCount);
        return new Matrix(left.RowCount, left.ColumnCount, left.Values.Plus(sign, right.Values));
    }

    private static double[] Allocate(int rows, int columns)
    {
        var (count, what) = ((double)rows * columns, "A dense matrix");
        if (MemoryLimit.IsExceededBy(sizeof(double) * count))
            throw MemoryLimit.Refusal($"{what} of {rows} x {columns}", sizeof(double) * count);
        return count <= Array.MaxLength
            ? new double[rows * columns]
            : throw new ModelingException($"{what} of {rows} x {columns} has too many entries to store.") { IsForSize = true };
    }
}
