using static Modeling.Algebra;

namespace Modeling;

/// <summary>Two standard normals X and Y with a correlation from -1 to 1. The limits x and y may be infinite.</summary>
public static class BivariateNormal
{
    /// <summary>The probability that X &lt;= x and Y &lt;= y, with relative accuracy in the tails.</summary>
    public static Tensor Cdf(Tensor x, Tensor y, Tensor correlation) =>
        Call.Of("BivariateNormal.Cdf", x, y, correlation, (x, y, correlation) => Exp(LogProbability(x, y, correlation)));

    /// <summary>The logarithm of the distribution function, which stays finite where that underflows.</summary>
    public static Tensor LogCdf(Tensor x, Tensor y, Tensor correlation) =>
        Call.Of("BivariateNormal.LogCdf", x, y, correlation, LogProbability);

    private static Node LogProbability(Node x, Node y, Node correlation) =>
        BivariateTails.LogCdf(x, y, Domains.Correlation.Of(correlation));
}
