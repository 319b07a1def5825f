namespace Modeling;

public static partial class Functions
{
    /// <summary>log(1 + x), accurate near 0.</summary>
    public static Tensor Log1p(Tensor x) => Call.Of("Log1p", x, Algebra.Log1p);

    /// <summary>exp(x) - 1, accurate near 0.</summary>
    public static Tensor Expm1(Tensor x) => Call.Of("Expm1", x, Algebra.Expm1);

    /// <summary>1 / (1 + exp(-x)).</summary>
    public static Tensor Logistic(Tensor x) => Call.Of("Logistic", x, Algebra.Logistic);

    /// <summary>log(Logistic(x)), accurate in both tails.</summary>
    public static Tensor LogLogistic(Tensor x) => Call.Of("LogLogistic", x, Algebra.LogLogistic);

    /// <summary>log(p / (1 - p)), the inverse of <see cref="Logistic"/>.</summary>
    public static Tensor Logit(Tensor p) => Call.Of("Logit", p, p => Algebra.Log(p) - Algebra.Log1p(-p));

    /// <summary>log(1 + exp(x)), without overflow.</summary>
    public static Tensor Softplus(Tensor x) => Call.Of("Softplus", x, Algebra.Softplus);

    /// <summary>log(exp(a) + exp(b)), without overflow.</summary>
    public static Tensor LogAddExp(Tensor a, Tensor b) => Call.Of("LogAddExp", a, b, (a, b) =>
    {
        // One test orders both, so that each keeps its derivative at a tie.
        var first = a >= b;
        var (larger, smaller) = (Algebra.Where(first, a, b), Algebra.Where(first, b, a));
        return larger + Algebra.Softplus(smaller - Algebra.FiniteOrZero(larger));
    });

    /// <summary>(y^lambda - 1) / lambda, which is log y at lambda = 0. Its derivatives are exact there too. NaN for y &lt; 0.</summary>
    public static Tensor BoxCox(Tensor y, Tensor lambda) =>
        Call.Of("BoxCox", y, lambda, (y, lambda) => BoxCoxTransform.OfLog(Algebra.Log(y), lambda));

    /// <summary>The hyperbolic tangent.</summary>
    public static Tensor Tanh(Tensor x) => new Call("Tanh", Exponentials.Tanh.Of, x);

    /// <summary>The logarithm of the gamma function. NaN for x &lt; 0.</summary>
    public static Tensor LogGamma(Tensor x) => Call.Of("LogGamma", x, Algebra.LogGamma);

    /// <summary>The derivative of <see cref="LogGamma"/>. NaN for x &lt; 0.</summary>
    public static Tensor Digamma(Tensor x) => new Call("Digamma", GammaFunctions.LogGamma(1).Of, x);

    /// <summary>The error function.</summary>
    public static Tensor Erf(Tensor x) => new Call("Erf", NormalTails.Erf.Of, x);

    /// <summary>1 - Erf(x), accurate in the tail.</summary>
    public static Tensor Erfc(Tensor x) => new Call("Erfc", NormalTails.Erfc.Of, x);
}
