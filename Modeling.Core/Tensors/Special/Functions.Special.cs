namespace Modeling;

public static partial class Functions
{
    /// <summary>log(1 + x), accurate near 0.</summary>
    public static Tensor Log1p(Tensor x) => Exponentials.Log1p.Of(x);

    /// <summary>exp(x) - 1, accurate near 0.</summary>
    public static Tensor Expm1(Tensor x) => Exponentials.Expm1.Of(x);

    /// <summary>1 / (1 + exp(-x)).</summary>
    public static Tensor Logistic(Tensor x) => Exponentials.Logistic.Of(x);

    /// <summary>log(Logistic(x)), accurate in both tails.</summary>
    public static Tensor LogLogistic(Tensor x) => -Softplus(-x);

    /// <summary>log(p / (1 - p)), the inverse of <see cref="Logistic"/>.</summary>
    public static Tensor Logit(Tensor p) => Log(p) - Log1p(-p);

    /// <summary>log(1 + exp(x)), without overflow.</summary>
    public static Tensor Softplus(Tensor x) => Exponentials.Softplus.Of(x);

    /// <summary>log(exp(a) + exp(b)), without overflow.</summary>
    public static Tensor LogAddExp(Tensor a, Tensor b)
    {
        // One test orders both, so that each keeps its derivative at a tie.
        var first = a >= b;
        var larger = Where(first, a, b);
        return larger + Softplus(Where(first, b, a) - FiniteOrZero(larger));
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static Tensor Tanh(Tensor x) => Exponentials.Tanh.Of(x);

    /// <summary>The logarithm of the gamma function. NaN for x &lt; 0.</summary>
    public static Tensor LogGamma(Tensor x) => GammaFunctions.LogGamma(0).Of(x);

    /// <summary>The derivative of <see cref="LogGamma"/>. NaN for x &lt; 0.</summary>
    public static Tensor Digamma(Tensor x) => GammaFunctions.LogGamma(1).Of(x);

    /// <summary>The error function.</summary>
    public static Tensor Erf(Tensor x) => NormalTails.Erf.Of(x);

    /// <summary>1 - Erf(x), accurate in the tail.</summary>
    public static Tensor Erfc(Tensor x) => NormalTails.Erfc.Of(x);
}
