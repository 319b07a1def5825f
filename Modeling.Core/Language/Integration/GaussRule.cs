using MathNet.Numerics.Integration;

namespace Modeling;

/// <summary>The points and weights of a <see cref="Quadrature"/>, in the core. It can give the same rule with more nodes.</summary>
internal sealed class GaussRule
{
    /// <summary>With more nodes than this, the outer Gauss-Hermite weights underflow.</summary>
    private const int MostHermiteNodes = 350;

    private readonly bool isHermite;

    private GaussRule(string name, int nodes, bool isHermite)
    {
        (Axis, this.isHermite) = (Axis.OfNodes(name, nodes), isHermite);
        var (points, weights) = isHermite ? HermitePoints(nodes) : LegendrePoints(nodes);
        (Points, Weights) = (new($"nodes of {Axis}", [Axis], points), new($"weights of {Axis}", [Axis], weights));
    }

    public Axis Axis { get; }

    public Data Points { get; }

    public Data Weights { get; }

    /// <summary>For an expectation over a standard normal.</summary>
    public static GaussRule Hermite(string name, int nodes) => new(name, nodes, isHermite: true);

    /// <summary>For an integral from 0 to 1.</summary>
    public static GaussRule Legendre(string name, int nodes) => new(name, nodes, isHermite: false);

    /// <summary>The same rule with about so many times as many nodes, and at least two more.</summary>
    public GaussRule Finer(double factor)
    {
        var nodes = Math.Max((int)Math.Ceiling(factor * Axis.Length), Axis.Length + 2);
        return new(Axis.Name, isHermite ? Math.Min(nodes, MostHermiteNodes) : nodes, isHermite);
    }

    private static (double[] Points, double[] Weights) LegendrePoints(int n)
    {
        if (n == 1)
            return ([0.5], [1.0]);
        var rule = new GaussLegendreRule(0, 1, n);
        return (rule.Abscissas, rule.Weights);
    }

    // The nodes are the eigenvalues of the recurrence's matrix. Its eigenvectors would lose the tiny outer weights,
    // so those come from 1 / (n p_(n-1)(x)^2), where p_k are the orthonormal polynomials.
    private static (double[] Points, double[] Weights) HermitePoints(int n)
    {
        var recurrence = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
            n, n, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0);
        double[] rough =
            [.. recurrence.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
        var nodes = Array.ConvertAll(rough, x => x - Last(x).Current / (Math.Sqrt(n) * Last(x).Previous));
        return (nodes, Array.ConvertAll(nodes, x => 1 / (n * Math.Pow(Last(x).Previous, 2))));

        (double Previous, double Current) Last(double x)
        {
            var (previous, current) = (0.0, 1.0);
            for (var k = 0; k < n; k++)
                (previous, current) = (current, (x * current - Math.Sqrt(k) * previous) / Math.Sqrt(k + 1));
            return (previous, current);
        }
    }
}
