using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

public class MultistartTests
{
    // x^4 / 4 - x^3 / 3 - x^2 has minima at -1 and 2, worth -5/12 and -8/3, on either side of 0.
    private static Fit Wells(double start, Constraint? constraint = null) => new Parameter("x", start, constraint) is var x
        ? Minimisation.Fit(Pow(x, 4) / 4 - Pow(x, 3) / 3 - x * x).WithDerived("twice", 2 * x) with { Title = "Wells" }
        : null!;

    [Fact]
    public void ItFindsAndCountsEachOptimum()
    {
        var fit = Wells(-1.5, Constraint.Bounded(-3, 3));
        var best = fit.Multistart(new() { Starts = 21 });
        Close.To([-8.0 / 3, -5.0 / 12], [.. best.Optima.Select(optimum => optimum.Objective)], 1e-12);
        Close.To([2, -1], [.. best.Optima.Select(optimum => optimum.Values["x"])], 1e-8);
        Assert.Equal(21, best.Optima.Sum(optimum => optimum.Count));
        Assert.InRange(best.Optima[0].Count, 8, 14);
        Close.To(4, best["twice"].Value, 1e-8);
        Assert.Equal("Wells", best.Title);
        best.Warns("2 distinct optima");
        Assert.Equal(best.ToJson(), fit.Multistart(new() { Starts = 21, Threads = 7 }).ToJson());
        Assert.Equal("Mine", fit.Multistart(new() { Refit = found => found with { Title = "Mine" } }).Title);
    }

    [Fact]
    public void AFitAtTheBestOptimumIsKept()
    {
        var fit = Iv(new Simulated().Data()).WithTest(new("Mine", 1, 1, 0.3));
        var best = fit.Multistart();
        Assert.Equal(20, Assert.Single(best.Optima).Count);
        Assert.Equal(fit.Estimates, best.Estimates);
        Assert.Equal(fit.Tests, best.Tests);
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void TwoStepGmmRunsAgainFromTheBestPoint()
    {
        var data = new Simulated(500).Data();
        Fit From(double start) =>
            Gmm.Fit(data["y"] - 1 - B * B / 2 * data["x"] - (B - 2) * data["z3"] / 4, Z(data), new() { Start = Set("b", start) });
        var (wrong, right) = (From(-2), From(2));
        Assert.True(wrong["b"].Value < 0);
        Same(right, wrong.Multistart(new() { Spread = 3 }));
    }

    [Fact]
    public void ALaterStepIsSearchedAndResumed()
    {
        using var folder = new ScratchFolder();
        var (data, c) = (new Simulated().Data(), new Parameter("c"));
        Fit From(double start) => LeastSquares.Fit(
            data["y"] - A - c * c * B * data["x"] - (c - 1) * data["z3"], new() { After = Iv(data), Start = Set("c", start) });
        var (options, seen) = (new MultistartOptions { Checkpoint = folder["starts"] }, new List<int>());
        Same(From(1), From(-1).Multistart(options));
        Same(From(1), From(-1).Multistart(options with { OnProgress = progress => seen.Add(progress.Finished) }));
        Assert.Equal([20], seen);
    }

    [Fact]
    public void StartsFillEachRange()
    {
        var (share, scale, slope) =
            (new Parameter("share", 0.5, Constraint.Between(0, 1)), new Parameter("scale", 2, Constraint.Positive), new Parameter("slope", 1));
        var fit = Minimisation.Fit(Pow(share - 0.3, 2) + Pow(scale - 1, 2) + Pow(slope - 3, 2) + B * B);
        var options = new MultistartOptions { Starts = 11, Ranges = new Dictionary<string, (double, double)> { ["b"] = (10, 20) } };
        var free = Recipe.Of(fit, "").Space.Free;
        var starts = new StartDesign(fit, free, options).Starts[1..];
        void Fills(string name, Func<double, double> slice) => Assert.Equal(
            Enumerable.Range(0, 10),
            starts.Select(start => (int)Math.Floor(slice(start[Array.FindIndex(free, element => element.Name == name)]))).Order());
        Fills("share", x => 10 * x);
        Fills("scale", x => (Math.Log(x / 2) + 2) / 0.4);
        Fills("slope", x => (x + 5) / 1.2);
        Fills("b", x => x - 10);
    }

    [Fact]
    public void AStartWhereTheModelIsNotFiniteRetreats()
    {
        var x = new Parameter("x", 1);
        Assert.Equal(20, Assert.Single(Minimisation.Fit(x - Log(x)).Multistart().Optima).Count);
    }

    [Fact]
    public void AFlatDirectionIsOneOptimum() =>
        Assert.Single(LeastSquares.Fit(Residual(new Simulated().Data()) - new Parameter("c")).Multistart().Optima);

    [Fact]
    public void ALowerSearchThatRanOffIsReported()
    {
        var x = new Parameter("x", 1);
        var best = Minimisation.Fit(Pow(x - 1, 2) * Exp(x) + 0.5 * Logistic(5 * x + 10)).Multistart(new() { Spread = 6 });
        best.Warns("not global");
        Assert.False(best.IsReliable);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        static MultistartOptions Within(string name, double lower, double upper) =>
            new() { Ranges = new Dictionary<string, (double, double)> { [name] = (lower, upper) } };
        Refused(() => Wells(1).Multistart(Within("y", 0, 1)), "'y'", "x");
        Refused(() => Wells(1, Constraint.Positive).Multistart(Within("x", -1, 1)), "from -1 to 1");
        Refused(() => new MultistartOptions { Starts = 0 }, "Starts is 0");
        Refused(() => new MultistartOptions { Spread = double.NaN }, "Spread");
    }
}
