namespace Modeling;

/// <summary>
/// A Gaussian integration rule as an axis: the integral of f is <c>Sum(Weights * f(Nodes), Axis)</c>. A fit checks it at the estimates,
/// with more nodes.
/// </summary>
public sealed class Quadrature
{
    /// <summary>This leaves room for the check with more.</summary>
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
        var rule = GaussRule.Hermite(name, nodes);
        return new(rule.Axis, Along(rule, rule.Points), Along(rule, rule.Weights));
    }

    /// <summary>Gauss-Legendre between limits that may depend on parameters and data. Nested rules need different names.</summary>
    public static Quadrature Legendre(Tensor from, Tensor to, int nodes, string name = "node")
    {
        var rule = GaussRule.Legendre(name, nodes);
        return new(rule.Axis, from + (to - from) * Along(rule, rule.Points), (to - from) * Along(rule, rule.Weights));
    }

    /// <summary>The integral of a function by this rule.</summary>
    public Tensor Integrate(Func<Tensor, Tensor> integrand) => new Summation("Integrate", [Weights, integrand(Nodes)], new([Axis]));

    private static Numbers Along(GaussRule rule, Data values) => new(values) { Rule = rule };
}
