using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// The blocked factorisation A = U'U. An index whose pivot is not above its threshold is skipped:
/// the factor is that of A without it, and solves give zero there.
/// </summary>
internal sealed class DenseCholesky
{
    private const int BlockSize = 32;

    private readonly Matrix _upper;
    private readonly double[] _reciprocals;

    /// <summary>Reads the upper triangle of <paramref name="matrix"/> and overwrites the matrix with the factor.</summary>
    public DenseCholesky(Matrix matrix, ReadOnlySpan<double> thresholds)
    {
        _upper = matrix;
        _reciprocals = new double[Size];
        Pivots = new double[Size];
        for (var first = 0; first < Size; first += BlockSize)
        {
            var count = Math.Min(BlockSize, Size - first);
            var above = matrix.View.Block(0, first, first, Size - first);
            DenseProduct.Add(matrix.View.Block(first, first, count, Size - first), -1, above.Block(0, 0, first, count).Transposed, above);
            for (var j = first; j < first + count; j++)
                FinishRow(first, j, thresholds[j]);
        }
    }

    /// <summary>What was left of each diagonal entry when its turn came.</summary>
    public double[] Pivots { get; }

    private int Size => _upper.RowCount;

    /// <summary>Overwrites x with inverse(U') x.</summary>
    public void SolveLower(MatrixView x)
    {
        for (var first = 0; first < Size; first += BlockSize)
        {
            var count = Math.Min(BlockSize, Size - first);
            var above = _upper.View.Block(0, first, first, count);
            DenseProduct.Add(x.Block(first, 0, count, x.Columns), -1, above.Transposed, x.Block(0, 0, first, x.Columns));
            for (var j = first; j < first + count; j++)
            {
                for (var k = first; k < j; k++)
                    AddScaled(x.Row(j), -_upper[k, j], x.Row(k));
                Rescale(x.Row(j), _reciprocals[j]);
            }
        }
    }

    /// <summary>Overwrites x with inverse(U) x.</summary>
    public void SolveUpper(MatrixView x)
    {
        for (var end = Size; end > 0; end -= BlockSize)
        {
            var first = Math.Max(0, end - BlockSize);
            var beside = _upper.View.Block(first, end, end - first, Size - end);
            DenseProduct.Add(x.Block(first, 0, end - first, x.Columns), -1, beside, x.Block(end, 0, Size - end, x.Columns));
            for (var j = end - 1; j >= first; j--)
            {
                for (var k = j + 1; k < end; k++)
                    AddScaled(x.Row(j), -_upper[j, k], x.Row(k));
                Rescale(x.Row(j), _reciprocals[j]);
            }
        }
    }

    private void FinishRow(int first, int j, double threshold)
    {
        var row = _upper.Row(j)[j..];
        for (var k = first; k < j; k++)
            AddScaled(row, -_upper[k, j], _upper.Row(k)[j..]);
        Pivots[j] = row[0];
        _reciprocals[j] = row[0] > threshold ? 1 / Math.Sqrt(row[0]) : 0;
        Rescale(row, _reciprocals[j]);
    }
}
