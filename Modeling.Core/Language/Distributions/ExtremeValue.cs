using static Modeling.Algebra;

namespace Modeling;

/// <summary>The type I extreme value (Gumbel) distribution of maxima.</summary>
public static class ExtremeValue
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x) => Call.Of("ExtremeValue.LogPdf", x, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor location, Tensor scale) =>
        Call.Of("ExtremeValue.LogPdf", x, location, scale, (x, location, scale) => LogDensity((x - location) / scale) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x) => Call.Of("ExtremeValue.Cdf", x, x => Exp(-Exp(-x)));

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x) => Call.Of("ExtremeValue.LogCdf", x, x => -Exp(-x));

    /// <summary>The inverse of the standard distribution function.</summary>
    public static Tensor Quantile(Tensor p) => Call.Of("ExtremeValue.Quantile", p, p => -Log(-Log(p)));

    private static Node LogDensity(Node x) => -x - Exp(-x);
}
