using Modeling.Tests.Estimators;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

public class MonteCarloTests
{
    // The t interval for the mean of five normals is exact, and the mean has the deviation 1 / sqrt(5).
    [Fact]
    public void AnExactIntervalCovers()
    {
        var study = MonteCarlo.Run(
            seed => new Simulated(5, seed).Data(),
            data => LeastSquares.Fit(data["u"] - A) is var fit
                ? fit.WithTest(new("t", 0, 1, fit["a"].PValue)).WithDerived("shifted", A + 10)
                : null!,
            new Dictionary<string, double> { ["shifted"] = 10.5, ["a"] = 0 },
            new() { Replications = 600, Level = 0.8 });
        var (a, shifted) = (study["a"], study["shifted"]);
        Close.To(0.8, a.Coverage, 0, 0.05);
        Close.To(1 / Math.Sqrt(5), a.Rmse, 0.09);
        Close.To(0.94 / Math.Sqrt(5), a.MeanStandardError, 0.05);
        Close.To([1 - a.Coverage, 1 - a.Coverage, 1], [a.RejectsZero, study.RejectionRates["t"], shifted.RejectsZero], 1e-12);
        Close.To([a.Estimates.Average(), a.Estimates.Average() - 0.5], [a.Bias, shifted.Bias], 1e-10);
        Close.To(shifted.Bias * shifted.Bias + Math.Pow(shifted.StandardDeviation, 2) * 599 / 600, shifted.Rmse * shifted.Rmse, 1e-10);
        Assert.Equal(["a", "shifted"], study.Quantities.Select(quantity => quantity.Name));
        Assert.Contains("600 replications with seed 1, of which 0 failed", study.ToString());
    }

    [Fact]
    public void FailuresAreCountedWhateverTheThreads()
    {
        static MonteCarloStudy Study(int threads) => MonteCarlo.Run(
            seed => seed % 3 == 0 ? throw new ModelingException("No sample.") : new Simulated(6, seed).Data(),
            data => MaximumLikelihood.Fit(Probit(data)),
            Set("b", 1),
            new() { Replications = 30, Threads = threads });
        var study = Study(1);
        Assert.InRange(study.Replications.Failed, 1 + Enumerable.Range(0, 30).Count(number => Job.SeedOf(1, number) % 3 == 0), 29);
        Assert.Equal(30 - study.Replications.Failed, study["b"].Estimates.Count);
        Assert.Contains($"{study.Replications.Failed} of 30 replications failed", Assert.Single(study.Warnings));
        Assert.Equal(study.ToString(), Study(4).ToString());
    }

    [Fact]
    public void MistakesEndTheStudy()
    {
        static Dataset Simulate(int seed) => new Simulated(50, seed).Data();
        var calls = 0;
        Refused(() => MonteCarlo.Run(Simulate, data => Iv(data), Set("bb", 2)), "no estimate 'bb'");
        Refused(() => MonteCarlo.Run(Simulate, data => Iv(data), Set("b", double.NaN)), "true value of 'b'");
        Refused(
            () => MonteCarlo.Run(Simulate, data => LeastSquares.Fit(data["wage"] - A), Set("a", 2)), "first 20 samples", "no column 'wage'");
        Refused(() => new MonteCarloOptions { Level = 95 }, "between 0 and 1");
        Assert.Throws<FormatException>(() =>
            Scenarios.Study(new(), () => _ = Interlocked.Increment(ref calls) == 5 ? throw new FormatException() : 0));
    }

    [Fact]
    public void ReplicationsAndSeedsGetDistinctSeeds()
    {
        int[] seeds =
            [.. from seed in new[] { -1, 0, 1, 2, int.MaxValue } from number in Enumerable.Range(0, 20_000) select Job.SeedOf(seed, number)];
        Assert.Equal(seeds.Length, seeds.Where(seed => seed >= 0).Distinct().Count());
    }
}
