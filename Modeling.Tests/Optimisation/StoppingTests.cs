using static Modeling.Tests.Optimisation.Jet;
using static Modeling.Tests.Optimisation.Problems;

namespace Modeling.Tests.Optimisation;

public class StoppingTests
{
    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void ACapIsNotConvergence(Algorithm algorithm)
    {
        var options = new OptimiserOptions { Algorithm = algorithm, MaxIterations = 2 };
        var minimum = JetObjective.OfResiduals(Rosenbrock, linear: 3).Minimise([-1.2, 1, -1.2, 1], options);
        minimum.Failed(StopReason.IterationLimit);
        Assert.Matches("^Not converged after 2 .* iterations: the iteration limit was reached", minimum.Convergence.Description);
    }

    [Fact]
    public void WithNoIterationsTheStartIsOnlyExamined()
    {
        var (objective, options) = (JetObjective.OfResiduals(Rosenbrock), new OptimiserOptions { MaxIterations = 0 });
        objective.Minimise([1, 1], options).IsAt([1, 1], 0);
        objective.Minimise([3, 1], options).Failed(StopReason.IterationLimit);
        Assert.Equal([3, 1], objective.Minimise([3, 1], options).Point);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void AKinkIsAStall(Algorithm algorithm)
    {
        var minimum = JetObjective.Of(x => Abs(x[0] - 1)).Minimise([-2.3], algorithm);
        minimum.Failed(StopReason.Stalled);
        Close.To(1, minimum.Point[0], 1e-6);
    }

    /// <summary>Gradients alone cannot show this saddle, since none exists off the line. They must not pass it as an optimum.</summary>
    [Theory]
    [InlineData(Algorithm.Newton, StopReason.Saddle)]
    [InlineData(Algorithm.Bfgs, StopReason.Stalled)]
    [InlineData(Algorithm.LBfgs, StopReason.Stalled)]
    public void ASaddleThatCannotBeLeftIsNoOptimum(Algorithm algorithm, StopReason reason)
    {
        var minimum = JetObjective.Of(x => x[1].Value == 0 ? 1 + Square(x[0]) - Square(x[1]) : double.NaN).Minimise([0, 0], algorithm);
        minimum.Failed(reason);
        Assert.Equal([1], minimum.Wall!.Touching);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void FailsAtAStartThatIsNotFinite(Algorithm algorithm)
    {
        var objective = JetObjective.Of(x => Log(x[0]) + Square(2 / x[0]) / 2);
        foreach (var domain in (Interval[])[Interval.Unbounded, Positive])
        {
            var minimum = objective.Minimise([-1], algorithm, [domain]);
            minimum.Failed(StopReason.NotFinite);
            Assert.Equal([-1], minimum.Point);
        }
    }

    [Fact]
    public void WithNothingFreeTheValueIsReturned()
    {
        var minimum = JetObjective.Of(_ => 7).Minimise([]);
        Assert.Equal((true, StopReason.NothingFree, 7), (minimum.Convergence.Converged, minimum.Convergence.Reason, minimum.Value));
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void SeparationHasNoFiniteEstimate(Algorithm algorithm)
    {
        foreach (var unit in (double[])[1e-4, 1, 1e4])
        {
            foreach (var start in (double[])[0, 1])
            {
                var partial = Logit([0, 1, -unit], [0, 1, 0], [1, 1, 0], [1, 1, unit]).Minimise([start, start], algorithm);
                partial.Failed(StopReason.RunningOff);
                Assert.Equal([1], partial.RunningOff);

                var complete = Logit([0, 1, unit], [0, 1, 2 * unit], [1, 1, 3 * unit], [1, 1, 4 * unit])
                    .Minimise([start, start], algorithm);
                complete.Failed(StopReason.RunningOff);
                Assert.Contains(1, complete.RunningOff);
                Assert.InRange(complete.Convergence.Iterations, 1, 300);
            }
        }
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void SeparationInASumOfSquaresHasNoFiniteEstimate(Algorithm algorithm)
    {
        (double X, double Y)[] rows = [(-1, 0), (0, 0), (0, 1), (1, 1)];
        var minimum = JetObjective.OfResiduals(p => rows.Select(row => row.Y - p[0] * Exp(-Softplus(-p[1] * row.X))), linear: 0)
            .Minimise([1, 0], algorithm);
        minimum.Failed(StopReason.RunningOff);
        Assert.Equal([1], minimum.RunningOff);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void AScaleThatIsNotIdentifiedIsNotRunningOff(Algorithm algorithm)
    {
        double[] signs = [-1, -1, 1, -1, -1, 1, -1, 1, 1, 1];
        foreach (var (unit, start) in ((double, double)[])[(1e-4, 0), (1e-2, 1), (1, 0), (1, 1), (1e2, 1)])
        {
            var logit = JetObjective.Of(p => Sum(signs.Select((y, x) => Softplus(-y * (p[0] + p[1] * x * unit) / p[2]))));
            var line = JetObjective.OfResiduals(p => signs.Select((y, x) => y * unit - (p[0] + p[1] * x) / p[2]));
            foreach (var objective in (JetObjective[])[logit, line])
            {
                var normalised = objective.Minimise([0, 0, 1], domain: [Interval.Unbounded, Interval.Unbounded, new(1, 1, false)]);
                var minimum = objective.Minimise([start, start, 1], algorithm);
                minimum.IsAt(normalised.Point.Scaled(minimum.Point[2]), 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void AnObjectiveWithNoMinimumNeverConverges(Algorithm algorithm)
    {
        Func<Jet[], Jet>[] formulas = [x => x[0], x => -Log(x[0]), x => Exp(-x[0]), x => 1 + 1 / x[0], x => -Square(x[0])];
        Assert.All(formulas, formula => Assert.False(JetObjective.Of(formula).Minimise([1], algorithm).Convergence.Converged));
    }

    [Fact]
    public void AnObjectiveWithNoLowerBoundNamesItsParameter()
    {
        Func<Jet[], Jet>[] formulas = [x => -x[0], x => -Log(x[0]), x => -Square(x[0])];
        Assert.All(formulas, formula => Assert.Equal([0], JetObjective.Of(x => formula(x) + Square(x[1] - 2)).Minimise([1, 1]).RunningOff));
    }

    [Fact]
    public void ADriftThatStartsOnItsPlateauIsSeen()
    {
        var options = new OptimiserOptions { Tolerance = 1e-4 };
        JetObjective.Of(x => 1 + Exp(-x[0]) + Square(x[1] - 2)).Minimise([25, 1], options).Failed(StopReason.RunningOff);
    }

    [Fact]
    public void ADriftAlongACurvedValleyIsSeen()
    {
        // The second gains so little that it meets a loose tolerance.
        var loose = new OptimiserOptions { Tolerance = 1e-2 };
        Assert.Equal([0], JetObjective.Of(x => 1 + 1 / x[0] + Square(x[0] * x[1] - 1)).Minimise([1, 1]).RunningOff);
        Assert.Equal([0], JetObjective.Of(x => 1e3 + 1 / x[0] + Square(x[0] * x[1] - 1)).Minimise([1, 1], loose).RunningOff);
    }

    [Fact]
    public void ADriftOfSeveralParametersThatEachMatterIsSeen()
    {
        // The base category is separated, so the constant and both effects run off together.
        double[][] rows = [[0, 1, 0, 0], [0, 1, 1, 0], [1, 1, 1, 0], [0, 1, 0, 1], [1, 1, 0, 1], [1, 1, 0, 1]];
        Assert.Equal([0, 1, 2], Logit(rows).Minimise([0, 0, 0]).RunningOff);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void TheUnitsOfARegressorDoNotMatter(Algorithm algorithm)
    {
        double[] counts = [1, 0, 2, 5, 3, 9, 14];
        Minimum Fit(double spread) => JetObjective
            .Of(p => Sum(counts.Select((y, x) => Exp(p[0] + p[1] * spread * x) - y * (p[0] + p[1] * spread * x))))
            .Minimise([0, 0], algorithm);
        var plain = Fit(1);
        foreach (var spread in (double[])[1e-4, 1e4, 1e8])
        {
            var scaled = Fit(spread);
            Assert.True(scaled.Convergence.Converged);
            Close.To(plain.Point, [scaled.Point[0], scaled.Point[1] * spread], 1e-9);
            Close.To(plain.Value, scaled.Value, 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void TheUnitsOfTheObjectiveDoNotMatter(Algorithm algorithm)
    {
        Minimum Fit(double unit) =>
            JetObjective.OfResiduals(x => Rosenbrock(x).Append(x[1] - 3).Select(r => unit * r)).Minimise([-1.2, 1], algorithm);
        var plain = Fit(1);
        foreach (var power in (int[])[-60, -10, 40])
        {
            var scaled = Fit(Math.ScaleB(1, power));
            scaled.IsAt(plain.Point, 1e-12);
            Assert.Equal(plain.Convergence, scaled.Convergence);
        }
    }

    [Fact]
    public void ALooserToleranceStopsSooner()
    {
        var objective = JetObjective.OfResiduals(x => Rosenbrock(x).Append(x[1] - 3));
        var (tight, loose) = (objective.Minimise([2, 2]), objective.Minimise([2, 2], new OptimiserOptions { Tolerance = 1e-3 }));
        loose.IsAt(tight.Point, 1e-3);
        Assert.True(loose.Convergence.Iterations < tight.Convergence.Iterations);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void TheCallbackSeesEveryIterationInNaturalUnits(Algorithm algorithm)
    {
        var (objective, seen) = (JetObjective.OfResiduals(Rosenbrock), new List<Iteration>());
        var options = new OptimiserOptions { Algorithm = algorithm, OnIteration = seen.Add };
        var minimum = objective.Minimise([3, 1], options, [Positive, Positive]);
        Assert.Equal(objective.Calls.Count, minimum.Convergence.Evaluations);
        Assert.Equal(Enumerable.Range(1, minimum.Convergence.Iterations), seen.Select(iteration => iteration.Number));
        Assert.Equal(minimum.Point, seen[^1].Point);
        Assert.All(seen, iteration => Close.To(objective.Value([.. iteration.Point]), iteration.Objective, 1e-12));
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void CancellationReturnsTheLatestPoint(Algorithm algorithm)
    {
        using var source = new CancellationTokenSource();
        Iteration? latest = null;
        var options = new OptimiserOptions { Algorithm = algorithm, Cancellation = source.Token, OnIteration = CancelAtTheThird };
        var minimum = JetObjective.OfResiduals(Rosenbrock).Minimise([-1.2, 1, -1.2, 1], options);
        minimum.Failed(StopReason.Cancelled);
        Assert.Equal(3, minimum.Convergence.Iterations);
        Assert.Equal(latest!.Point, minimum.Point);
        Assert.Equal([-1.2, 1], JetObjective.OfResiduals(Rosenbrock).Minimise([-1.2, 1], options).Point);

        void CancelAtTheThird(Iteration iteration)
        {
            latest = iteration;
            if (iteration.Number == 3)
                source.Cancel();
        }
    }

    [Fact]
    public void ABadOptionIsRefusedWithItsNameAndValue()
    {
        static string Refusal(Func<OptimiserOptions> make) => Assert.Throws<ModelingException>(make).Message;
        Assert.Contains("MaxIterations is -1", Refusal(() => new() { MaxIterations = -1 }));
        Assert.Contains("Tolerance is NaN", Refusal(() => new() { Tolerance = double.NaN }));
        Assert.Contains("Tolerance is 0", Refusal(() => new() { Tolerance = 0 }));
        Assert.Contains("Algorithm is 9", Refusal(() => new() { Algorithm = (Algorithm)9 }));
    }
}
