using System.Runtime.CompilerServices;

namespace Modeling;

// Sums and products. An entry that cancels to zero stays stored, so a result's pattern depends on the operands' patterns alone.
public sealed partial class SparseMatrix
{
    private const int GramChunk = 4096;

    private Matrix AsDense => new(RowCount, ColumnCount, Values);

    private SparseMatrix Transposed => field ??= Transpose();

    internal SparseMatrix Scaled(double factor) => WithValues(Values.Scaled(factor));

    /// <summary>diag(rowFactors) A diag(columnFactors), where null stands for ones.</summary>
    internal SparseMatrix Scaled(double[]? rowFactors, double[] columnFactors)
    {
        var values = GC.AllocateUninitializedArray<double>(StoredCount);
        for (var row = 0; row < RowCount; row++)
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                values[at] = Values[at] * (rowFactors?[row] ?? 1) * columnFactors[Columns[at]];
        return WithValues(values);
    }

    internal SparseMatrix Plus(SparseMatrix other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.RowCount, RowCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.ColumnCount, ColumnCount);
        if (HasPatternOf(other))
            return WithValues(Values.Plus(1, other.Values));
        var sum = new SparseRowBuilder(RowCount, ColumnCount, StoredCount + other.StoredCount);
        for (var row = 0; row < RowCount; row++)
        {
            sum.AddRow(this, row, 1);
            sum.AddRow(other, row, 1);
            sum.FinishRow();
        }
        return sum.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[] Times(double[] vector)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, ColumnCount);
        var (starts, columns, values) = (RowStarts, Columns, Values);
        var product = new double[RowCount];
        for (var row = 0; row < product.Length; row++)
        {
            var sum = 0.0;
            for (int at = starts[row], end = starts[row + 1]; at < end; at++)
                sum += values[at] * vector[columns[at]];
            product[row] = sum;
        }
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[] TransposeTimes(double[] vector)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, RowCount);
        var (starts, columns, values) = (RowStarts, Columns, Values);
        var product = new double[ColumnCount];
        for (var row = 0; row < vector.Length; row++)
            for (int at = starts[row], end = starts[row + 1]; at < end; at++)
                product[columns[at]] += values[at] * vector[row];
        return product;
    }

    internal Matrix Times(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, ColumnCount);
        if (right.ColumnCount == 1)
            return Matrix.Column(Times(right.Values));
        if (IsFull)
            return AsDense * right;
        var product = new Matrix(RowCount, right.ColumnCount);
        for (var row = 0; row < RowCount; row++)
            RowCombination.Add(product.Row(row), 1, ValuesOf(row), ColumnsOf(row), right);
        return product;
    }

    internal Matrix TransposeTimes(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, RowCount);
        if (right.ColumnCount == 1)
            return Matrix.Column(TransposeTimes(right.Values));
        return IsFull ? AsDense.TransposeTimes(right) : Transposed.Times(right);
    }

    internal SparseMatrix Times(SparseMatrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, ColumnCount);
        if (IsFull && right.IsFull && ColumnCount > 0)
            return Full(AsDense * right.AsDense);
        var product = new SparseRowBuilder(RowCount, right.ColumnCount, Math.Min(StoredCount, right.StoredCount));
        for (var row = 0; row < RowCount; row++)
        {
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
                product.AddRow(right, Columns[at], Values[at]);
            product.FinishRow();
        }
        return product.Build();
    }

    /// <summary>A'A, exactly symmetric. Rows are added in halves, so that rounding does not build up over millions of them.</summary>
    internal SparseMatrix Gram() => Gram(0, RowCount);

    private static SparseMatrix Full(Matrix dense)
    {
        var (starts, columns) = (new int[dense.RowCount + 1], new int[dense.Values.Length]);
        for (int row = 0, at = 0; row < dense.RowCount; starts[++row] = at)
            for (var column = 0; column < dense.ColumnCount; column++)
                columns[at++] = column;
        return new SparseMatrix(dense.ColumnCount, starts, columns, dense.Values);
    }

    private SparseMatrix Gram(int first, int count)
    {
        if (count > Math.Max(GramChunk, 4 * ColumnCount))
            return Gram(first, count / 2).Plus(Gram(first + count / 2, count - count / 2));
        if (IsFull)
            return DenseGram(AsDense.View.Block(first, 0, count, ColumnCount));
        var rows = count == RowCount ? this : SelectRows([.. Enumerable.Range(first, count)]);
        return 4L * StoredCount > (long)RowCount * ColumnCount ? DenseGram(rows.ToMatrix().View) : rows.Transposed.Times(rows);
    }

    private static SparseMatrix DenseGram(MatrixView rows)
    {
        var gram = new Matrix(rows.Columns, rows.Columns);
        DenseProduct.Add(gram.View, 1, rows.Transposed, rows, upperOnly: true);
        gram.MirrorUpperTriangle();
        return Full(gram);
    }
}
