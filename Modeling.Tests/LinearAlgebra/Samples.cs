namespace Modeling.Tests.LinearAlgebra;

/// <summary>Seeded matrices, and the plainest possible arithmetic to check against.</summary>
internal static class Samples
{
    public static Matrix Random(int rows, int columns, int seed, double density = 1)
    {
        var random = new Random(seed);
        return new Matrix(rows, columns, [.. Enumerable.Range(0, rows * columns)
            .Select(_ => random.NextDouble() < density ? 2 * random.NextDouble() - 1 : 0)]);
    }

    public static Matrix Tabulate(int rows, int columns, Func<int, int, double> entry) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(at => entry(at / columns, at % columns))]);

    /// <summary>A few full columns, then one dummy for each group of four rows.</summary>
    public static Matrix DummiesAfterFullColumns(int groups, int fullColumns, int seed)
    {
        var full = Random(4 * groups, fullColumns, seed);
        return Tabulate(4 * groups, fullColumns + groups, (i, j) => j < fullColumns ? full[i, j] : j - fullColumns == i / 4 ? 1 : 0);
    }

    public static Matrix PlainProduct(Matrix left, Matrix right) => Tabulate(left.RowCount, right.ColumnCount, (i, j) =>
    {
        var sum = 0.0;
        for (var k = 0; k < left.ColumnCount; k++)
            sum += left[i, k] * right[k, j];
        return sum;
    });

    public static void AssertClose(Matrix expected, Matrix actual, double tolerance = 1e-12) =>
        Close.To(expected.ToArray(), actual.ToArray(), tolerance, tolerance);
}
