namespace Modeling;

/// <summary>The chi-squared distribution.</summary>
public static class ChiSquared
{
    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("ChiSquared.LogPdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Gamma.LogDensity(x, degreesOfFreedom / 2, 0.5));

    /// <summary>The probability of exceeding x, differentiable in x.</summary>
    public static Tensor UpperTail(Tensor x, double degreesOfFreedom) => degreesOfFreedom is > 0 and < 1e12
        ? Call.Of("ChiSquared.UpperTail", x, degreesOfFreedom, (x, _) => IncompleteGamma.UpperTail(0.5 * x, degreesOfFreedom / 2))
        : throw new ModelingException($"ChiSquared.UpperTail needs positive degrees of freedom, not {Wording.Number(degreesOfFreedom)}.");
}
