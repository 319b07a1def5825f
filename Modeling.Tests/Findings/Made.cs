using Modeling.Tests.Meaning;

namespace Modeling.Tests.Findings;

/// <summary>Small simulated columns, and assertions on findings.</summary>
internal static class Made
{
    public static double[] Column(int rows, Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

    public static double Logistic(this Lehmer random) => Math.Log(1 / random.Uniform() - 1);

    public static Finding Has(this Fit fit, FindingKind kind)
    {
        Assert.True(fit.Findings.Count(finding => finding.Kind == kind) == 1, fit.ToString());
        return fit.Findings.Single(finding => finding.Kind == kind);
    }

    public static void IsSound(this Fit fit) => Assert.True(fit is { IsReliable: true, Findings: [] }, fit.ToString());
}
