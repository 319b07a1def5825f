using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A factor of M = X'X for columns as nearly collinear as a year and its square. Adding up M squares their condition and loses the
/// digits, but a product X'(Xb) keeps them. Gram-Schmidt finds directions b with b'Mc = 0, and takes such products where it must.
/// </summary>
internal sealed class RefinedCholesky
{
    private const int Largest = 200;

    // Curvatures along directions of length 1, in units that give M a unit diagonal.
    private const double Blurred = 1e-9;
    private const double Null = 1e-20;

    private readonly Matrix root, directions;
    private readonly double[] curvatures;
    private readonly List<int> recovered = [];

    private RefinedCholesky(int size) => (root, directions, curvatures) = (new(size, size), new(size, size), new double[size]);

    /// <summary>R, with R'R = M.</summary>
    public SparseMatrix Root => SparseMatrix.From(root);

    /// <summary>B, a direction in each row, with B M B' diagonal.</summary>
    public SparseMatrix Directions => SparseMatrix.From(directions);

    /// <summary>That diagonal. It is 0 at the columns that are combinations of earlier ones.</summary>
    public SparseMatrix Curvatures => SparseMatrix.FromDiagonal(curvatures);

    /// <summary>The directions whose curvature the sum had blurred, each with that curvature.</summary>
    public IEnumerable<(double[] Direction, double Curvature)> Recovered =>
        recovered.Select(at => (directions.Row(at).ToArray(), curvatures[at]));

    /// <summary>BA. Where A is a sum over the same columns, the recovered rows b'A must come from <paramref name="along"/>.</summary>
    public SparseMatrix Turn(SparseMatrix matrix, Func<double[], double[]> along)
    {
        var turned = Directions.Times(matrix).ToMatrix();
        foreach (var at in recovered)
            along(directions.Row(at).ToArray()).CopyTo(turned.Row(at));
        return SparseMatrix.From(turned);
    }

    /// <summary>Null where the sum will do, or M is large or not positive semidefinite.</summary>
    /// <param name="sum">M as it was added up.</param>
    /// <param name="times">Gives Mb without forming M.</param>
    public static RefinedCholesky? IfBlurred(SparseMatrix sum, Func<double[], double[]> times)
    {
        if (sum.RowCount is < 2 or > Largest || new AssembledCurvature(new(null, sum)) is not { IsFinite: true } assembled)
            return null;
        if (!Array.Exists(new PartialCholesky(assembled, null, null).Weak, at => sum[at, at] > 0))
            return null;
        var refined = new RefinedCholesky(sum.RowCount);
        return refined.Factorise(sum, assembled.DiagonalSize, times) && refined.recovered.Count > 0 ? refined : null;
    }

    private bool Factorise(SparseMatrix sum, double[] diagonal, Func<double[], double[]> times)
    {
        var images = new double[curvatures.Length][];
        for (var j = 0; j < curvatures.Length; j++)
        {
            var direction = new double[curvatures.Length];
            direction[j] = 1;
            var explained = Orthogonalise(direction, j, images);
            var length = Inner(direction, direction.Times(diagonal));
            var curvature = Inner(direction, images[j] = sum.Times(direction));
            var isBlurred = Math.Abs(curvature) < Blurred * length;
            if (isBlurred)
                curvature = Inner(direction, images[j] = times(direction));
            if (!(curvature >= -Null * length && Math.Abs(explained + curvature - sum[j, j]) <= 1e-6 * diagonal[j]))
                return false;

            curvatures[j] = curvature > Null * length ? curvature : 0;
            root[j, j] = Math.Sqrt(curvatures[j]);
            direction.CopyTo(directions.Row(j));
            if (isBlurred && curvatures[j] > 0)
                recovered.Add(j);
        }
        return true;
    }

    /// <summary>Takes out the earlier directions, twice for rounding's sake, and gives the part of M[j, j] that they explain.</summary>
    private double Orthogonalise(double[] direction, int j, double[][] images)
    {
        int[] earlier = [.. Enumerable.Range(0, j).Where(i => curvatures[i] > 0)];
        foreach (var i in earlier.Concat(earlier))
        {
            var share = Inner(images[i], direction) / curvatures[i];
            AddScaled(direction, -share, directions.Row(i));
            root[i, j] += share * root[i, i];
        }
        return earlier.Sum(i => root[i, j] * root[i, j]);
    }
}
