namespace Modeling.Tests.HandCoded;

/// <summary>
/// Solves with a Gram matrix Z'Z by Cholesky. A column of Z that earlier ones span is left out, which gives a generalised inverse.
/// </summary>
internal sealed class GramSolver
{
    // A column is redundant when less than this share of its squared length is new.
    private const double RedundantShare = 1e-10;

    private readonly double[][] lower;

    public GramSolver(double[,] gram)
    {
        lower = new double[gram.GetLength(0)][];
        for (var i = 0; i < lower.Length; i++)
        {
            var row = lower[i] = new double[i + 1];
            for (var j = 0; j < i; j++)
                row[j] = IsKept(j) ? (gram[i, j] - Dot(row, lower[j], j)) / lower[j][j] : 0;
            var pivot = gram[i, i] - Dot(row, row, i);
            row[i] = pivot > RedundantShare * gram[i, i] ? Math.Sqrt(pivot) : 0;
        }
    }

    public int Rank => Enumerable.Range(0, lower.Length).Count(IsKept);

    public double[] Solve(double[] right)
    {
        var x = new double[right.Length];
        for (var i = 0; i < x.Length; i++)
            x[i] = IsKept(i) ? (right[i] - Dot(lower[i], x, i)) / lower[i][i] : 0;
        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] = IsKept(i) ? x[i] / lower[i][i] : 0;
            for (var j = 0; j < i; j++)
                x[j] -= lower[i][j] * x[i];
        }
        return x;
    }

    private bool IsKept(int column) => lower[column][column] > 0;

    private static double Dot(double[] a, double[] b, int count)
    {
        var sum = 0.0;
        for (var k = 0; k < count; k++)
            sum += a[k] * b[k];
        return sum;
    }
}
