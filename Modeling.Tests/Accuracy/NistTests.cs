using Xunit.Abstractions;
using static System.FormattableString;

namespace Modeling.Tests.Accuracy;

public class NistTests(ITestOutputHelper output)
{
    private static readonly string[] Starts = ["start1", "start2"];

    private static readonly Lazy<NistRun[]> Runs = new(() =>
    [
        .. from problem in NistRun.Problems
           from start in Starts
           select NistRun.Of(problem, NistRun.Numbers(problem, start)),
    ]);

    [ReferenceFact]
    public void EstimatesMatchTheCertifiedValues()
    {
        PrintTable(Runs.Value);
        Assert.Equal(54, Runs.Value.Length);
        Assert.All(Runs.Value, run => Assert.True(run.Fit.IsReliable && run.EstimateDigits >= 6, $"{run.Name}\n{run.Fit}"));
        Assert.InRange(Runs.Value.Average(run => run.EstimateDigits), 10, 11);
    }

    /// <summary>Beyond 20,000 residuals the Jacobian is not held, and the search has only sums over the rows.</summary>
    [ReferenceFact]
    public void SoDoThoseFromTheRowsRepeatedPastTwentyThousand()
    {
        NistRun[] runs =
        [
            .. from problem in NistRun.Problems.AsParallel()
               from start in Starts
               select NistRun.Of(problem, NistRun.Numbers(problem, start), copies: 20_000 / problem.At("n").GetInt32() + 1),
        ];
        Assert.Equal(54, runs.Count(run => run.Fit.Observations > 20_000));
        Assert.All(runs, run => Assert.True(run.Fit.IsReliable && run.EstimateDigits >= 6, $"{run.Name}\n{run.Fit}"));
        Assert.InRange(runs.Average(run => run.EstimateDigits), 10, 11);
    }

    /// <summary>The residuals of Lanczos1 are about 1e-13, so doubles hold only a few digits of its errors.</summary>
    [ReferenceFact]
    public void ErrorsMatchTheCertifiedValues() =>
        Assert.All(Runs.Value.Where(run => run.Name != "Lanczos1"), run => Assert.True(run.ErrorDigits >= 4, $"{run.Name}\n{run.Fit}"));

    private void PrintTable(NistRun[] runs)
    {
        output.WriteLine("| Problem | Difficulty | Estimates, far start | Estimates, near start | Errors, worse start |");
        output.WriteLine("|---|---|--:|--:|--:|");
        foreach (var pair in runs.Chunk(2))
        {
            var (far, near, errors) = (pair[0].EstimateDigits, pair[1].EstimateDigits, pair.Min(run => run.ErrorDigits));
            output.WriteLine(Invariant($"| {pair[0].Name} | {pair[0].Problem.At("difficulty")} | {far:F1} | {near:F1} | {errors:F1} |"));
        }
        var (accurate, mean) = (runs.Count(run => run.EstimateDigits >= 6), runs.Average(run => run.EstimateDigits));
        output.WriteLine(Invariant($"{accurate} of {runs.Length} runs reach 6 digits, and the mean is {mean:F2}."));
    }
}
