using MathNet.Numerics;

namespace Modeling.Tests.HandCoded;

/// <summary>The standard normal distribution, accurate where Phi itself underflows.</summary>
internal static class HandNormal
{
    private const double LowerTail = -4;

    public static double LogPdf(double a) => -0.5 * a * a - Constants.LogSqrt2Pi;

    public static double LogCdf(double a) => a switch
    {
        < LowerTail => LogPdf(a) - Math.Log(Mills(a)),
        < 0 => Math.Log(Cdf(a)),
        _ => SpecialFunctions.Log1p(-Cdf(-a)),
    };

    /// <summary>m = phi / Phi, the derivative of log Phi.</summary>
    public static double Mills(double a) => a < LowerTail ? TailExcess(-a) - a : Math.Exp(LogPdf(a)) / Cdf(a);

    /// <summary>m' = -m (m + a), the second derivative of log Phi.</summary>
    public static double MillsSlope(double a)
    {
        var mills = Mills(a);
        return -mills * (a < LowerTail ? TailExcess(-a) : mills + a);
    }

    private static double Cdf(double a) => 0.5 * SpecialFunctions.Erfc(-a / Constants.Sqrt2);

    // Laplace's continued fraction m(-t) - t = 1 / (t + 2 / (t + 3 / ...)). Fifty terms reach rounding error for t > 4.
    private static double TailExcess(double t)
    {
        var excess = 0.0;
        for (var k = 50; k >= 1; k--)
            excess = k / (t + excess);
        return excess;
    }
}
