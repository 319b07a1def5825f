using static Modeling.Functions;

namespace Modeling.Tests.Optimisation;

/// <summary>Two-class normal mixtures with lazy starts, and data for them.</summary>
internal static class Mixtures
{
    /// <summary>Means at 0 and at <paramref name="secondMean"/>, deviations at 1 and the share at a half.</summary>
    public static Tensor Of(Tensor y, double secondMean = 0, bool inLogarithms = false, Tensor? x = null)
    {
        Tensor Class(int number, double mean)
        {
            Tensor centre = new Parameter($"mean{number}", mean);
            if (x is not null)
                centre += new Parameter($"slope{number}") * x;
            var sd = inLogarithms ? Exp(new Parameter($"sd{number}")) : new Parameter($"sd{number}", 1, Constraint.Positive);
            return Normal.LogPdf(y, centre, sd);
        }
        var share = inLogarithms ? Logistic(new Parameter("share")) : new Parameter("share", 0.5, Constraint.Between(0, 1));
        return LogAddExp(Log(share) + Class(1, 0), Log(1 - share) + Class(2, secondMean));
    }

    public static Dictionary<string, double> At(double mean1, double sd1, double mean2, double sd2) =>
        new() { ["mean1"] = mean1, ["sd1"] = sd1, ["mean2"] = mean2, ["sd2"] = sd2 };
}
