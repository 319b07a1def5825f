using MathNet.Numerics.Integration;

namespace Modeling;

/// <summary>A Gaussian integration rule as an axis: the integral of f is <c>Sum(Weights * f(Nodes), Axis)</c>.</summary>
public sealed class Quadrature
{
    private const int MostHermiteNodes = 300;

    private Quadrature(Axis axis, Tensor nodes, Tensor weights) => (Axis, Nodes, Weights) = (axis, nodes, weights);

    /// <summary>The axis of nodes.</summary>
    public Axis Axis { get; }

    /// <summary>Where the integrand is evaluated.</summary>
    public Tensor Nodes { get; }

    /// <summary>The weight of each node.</summary>
    public Tensor Weights { get; }

    /// <summary>Gauss-Hermite for an expectation over a standard normal: the weights sum to 1. Nested rules need different names.</summary>
    public static Quadrature StandardNormal(int nodes, string name = "node")
    {
        if (nodes > MostHermiteNodes)
            throw new ModelingException(
                $"A Gauss-Hermite rule can have at most {MostHermiteNodes} nodes, not {nodes}: further weights underflow.");
        var axis = Axis.OfNodes(name, nodes);
        var (points, weights) = Hermite(nodes);
        return new(axis, Along(axis, "nodes", points), Along(axis, "weights", weights));
    }

    /// <summary>Gauss-Legendre between limits that may depend on parameters and data. Nested rules need different names.</summary>
    public static Quadrature Legendre(Tensor from, Tensor to, int nodes, string name = "node")
    {
        var axis = Axis.OfNodes(name, nodes);
        var (points, weights) = nodes == 1 ? ([0.5], [1.0]) : Unpack(new GaussLegendreRule(0, 1, nodes));
        return new(axis, from + (to - from) * Along(axis, "nodes", points), (to - from) * Along(axis, "weights", weights));

        static (double[], double[]) Unpack(GaussLegendreRule rule) => (rule.Abscissas, rule.Weights);
    }

    /// <summary>The integral of a function by this rule.</summary>
    public Tensor Integrate(Func<Tensor, Tensor> integrand) => new Summation("Integrate", [Weights, integrand(Nodes)], new([Axis]));

    private static Numbers Along(Axis axis, string what, double[] values) => new(new($"{what} of {axis}", [axis], values));

    // The nodes are the eigenvalues of the recurrence's matrix. Its eigenvectors would lose the tiny outer weights,
    // so those come from 1 / (n p_(n-1)(x)^2), where p_k are the orthonormal polynomials.
    private static (double[] Nodes, double[] Weights) Hermite(int n)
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
