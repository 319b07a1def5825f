using static Modeling.Algebra;

namespace Modeling;

/// <summary>Student's t distribution. The degrees of freedom may be infinite, which gives the normal distribution.</summary>
public static class StudentT
{
    /// <summary>The standard log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom) => Call.Of("StudentT.LogPdf", x, degreesOfFreedom, LogDensity);

    /// <summary>The log density.</summary>
    public static Tensor LogPdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        Call.Of("StudentT.LogPdf", x, degreesOfFreedom, location, scale, (x, degreesOfFreedom, location, scale) =>
            LogDensity((x - location) / Domains.Scale.Of(scale), degreesOfFreedom) - Log(scale));

    /// <summary>The standard distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("StudentT.Cdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Cdf);

    /// <summary>The distribution function.</summary>
    public static Tensor Cdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        Call.Of("StudentT.Cdf", x, degreesOfFreedom, location, scale, (x, degreesOfFreedom, location, scale) =>
            Tails(x, degreesOfFreedom, location, scale).Cdf);

    /// <summary>The logarithm of the standard distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("StudentT.LogCdf", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Lower);

    /// <summary>The logarithm of the distribution function.</summary>
    public static Tensor LogCdf(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        Call.Of("StudentT.LogCdf", x, degreesOfFreedom, location, scale, (x, degreesOfFreedom, location, scale) =>
            Tails(x, degreesOfFreedom, location, scale).Lower);

    /// <summary>The log probability of a standard value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor degreesOfFreedom) =>
        Call.Of("StudentT.LogSurvival", x, degreesOfFreedom, (x, degreesOfFreedom) => Tails(x, degreesOfFreedom).Upper);

    /// <summary>The log probability of a value above x.</summary>
    public static Tensor LogSurvival(Tensor x, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        Call.Of("StudentT.LogSurvival", x, degreesOfFreedom, location, scale, (x, degreesOfFreedom, location, scale) =>
            Tails(x, degreesOfFreedom, location, scale).Upper);

    /// <summary>The log probability of a standard value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor degreesOfFreedom) =>
        Call.Of("StudentT.LogInterval", low, high, degreesOfFreedom, (low, high, degreesOfFreedom) =>
            Between(low, high, degreesOfFreedom, 0, 1));

    /// <summary>The log probability of a value between two bounds, which may be infinite.</summary>
    public static Tensor LogInterval(Tensor low, Tensor high, Tensor degreesOfFreedom, Tensor location, Tensor scale) =>
        new Call("StudentT.LogInterval", x => Between(x[0], x[1], x[2], x[3], x[4]), low, high, degreesOfFreedom, location, scale);

    private static Node LogDensity(Node x, Node degreesOfFreedom) => StudentDensity.Log(x, Domains.DegreesOfFreedom.Of(degreesOfFreedom));

    private static LogTails Tails(Node x, Node degreesOfFreedom, Node location, Node scale) =>
        Tails(Edges.Standardised(x, location, Domains.Scale.Of(scale)), degreesOfFreedom);

    private static LogTails Tails(Node x, Node degreesOfFreedom) => StudentTails.At(x, Domains.DegreesOfFreedom.Of(degreesOfFreedom));

    private static Node Between(Node low, Node high, Node degreesOfFreedom, Node location, Node scale)
    {
        scale = Domains.Scale.Of(scale);
        var (from, to) = (Edges.Standardised(low, location, scale), Edges.Standardised(high, location, scale));

        // The density has poles at ±i sqrt(degrees of freedom).
        var room = Max(Min(Abs(from), Abs(to)), Sqrt(degreesOfFreedom));
        var (below, above) = (Tails(from, degreesOfFreedom), Tails(to, degreesOfFreedom));
        return LogIntervals.Between(below, above, LogIntervals.Width(low, high) / scale, room, t => LogDensity(from + t, degreesOfFreedom));
    }
}
