using System.Numerics.Tensors;

namespace Modeling;

/// <summary>Elimination with scaled partial pivoting. It keeps its memory, so that one serves many matrices of a size.</summary>
internal sealed class DenseLu(int size)
{
    // A pivot this small beside what was subtracted to form it is rounding error, and the matrix is singular.
    private const double Cancellation = 4e-16;

    private readonly int[] order = new int[size];
    private readonly double[] scales = new double[size];

    /// <summary>The matrix, row by row. <see cref="Factor"/> overwrites it with its factors.</summary>
    public double[] Entries { get; } = new double[size * size];

    /// <summary>The rows of the matrix, in the order in which they became pivots.</summary>
    public ReadOnlySpan<int> Order => order;

    /// <summary>False if the matrix is singular, or not finite.</summary>
    public bool Factor()
    {
        for (var i = 0; i < size; i++)
            (order[i], scales[i]) = (i, Math.Abs(TensorPrimitives.MaxMagnitude(Entries.AsSpan(i * size, size))));
        for (var k = 0; k < size; k++)
        {
            double Merit(int i) => Math.Abs(Row(i)[k]) / scales[order[i]];
            for (var i = k + 1; i < size; i++)
            {
                if (Merit(i) > Merit(k))
                    (order[i], order[k]) = (order[k], order[i]);
            }

            var pivotRow = Row(k);
            var subtracted = 0.0;
            for (var j = 0; j < k; j++)
                subtracted += Math.Abs(pivotRow[j] * Row(j)[k]);
            if (!(Math.Abs(pivotRow[k]) > Cancellation * size * subtracted) || double.IsInfinity(pivotRow[k]))
                return false;

            for (var i = k + 1; i < size; i++)
            {
                var row = Row(i);
                row[k] /= pivotRow[k];
                if (row[k] != 0)
                    VectorArithmetic.AddScaled(row[(k + 1)..], -row[k], pivotRow[(k + 1)..]);
            }
        }
        return true;
    }

    /// <summary>Overwrites a right side, whose elements are in <see cref="Order"/>, with the solution.</summary>
    public void Solve(Span<double> x)
    {
        for (var i = 0; i < size; i++)
            x[i] -= VectorArithmetic.Inner(Row(i)[..i], x);
        for (var i = size - 1; i >= 0; i--)
            x[i] = (x[i] - VectorArithmetic.Inner(Row(i)[(i + 1)..], x[(i + 1)..])) / Row(i)[i];
    }

    public double LogAbsDeterminant() => Enumerable.Range(0, size).Sum(i => Math.Log(Math.Abs(Row(i)[i])));

    private Span<double> Row(int place) => Entries.AsSpan(order[place] * size, size);
}
