using static Modeling.Algebra;

namespace Modeling;

/// <summary>The gamma distribution with mean shape / rate.</summary>
public static class Gamma
{
    /// <summary>The log density; negative infinity for x &lt; 0.</summary>
    public static Tensor LogPdf(Tensor x, Tensor shape, Tensor rate) => Call.Of("Gamma.LogPdf", x, shape, rate, LogDensity);

    internal static Node LogDensity(Node x, Node shape, Node rate)
    {
        // With a shape of 1, the density at 0 is the rate.
        var power = Where(!x & (shape == 1), 0, (shape - 1) * Log(x));
        return Where(x < 0, double.NegativeInfinity, shape * Log(rate) - LogGamma(shape) + power - rate * x);
    }
}
