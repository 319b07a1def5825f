using static Modeling.Tests.Optimisation.Jet;

namespace Modeling.Tests.Optimisation;

public class SecondAttemptTests
{
    private static readonly double[] Times = [0, 1, 2, 3, 4, 5];

    [Fact]
    public void FindsAnOptimumBeyondInfinity()
    {
        Assert.False(Product().Minimise([1, 1]).Convergence.Converged);
        Product(linear: 0).Minimise([1, 1]).IsAt([-0.01, -100], 1e-7);
    }

    [Fact]
    public void FindsAGrowthCurveFromTheWrongCurvature()
    {
        static double Curve(double t) => 3 + 2 * Math.Exp(0.2 * t);
        Assert.False(Growth(Curve).Minimise([10, -5, -1]).Convergence.Converged);
        Growth(Curve, 0, 1).Minimise([10, -5, -1]).IsAt([3, 2, 0.2]);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e4)]
    public void LeavesAStartAtWhichARateHasNoEffect(double unit) => JetObjective
        .OfResiduals(p => Times.Select(t => 50 * (1 - Math.Exp(-0.3 * t)) - p[0] * (1 - Exp(-p[1] * t * unit))), linear: 0)
        .Minimise([1, 1]).IsAt([50, 0.3 / unit]);

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void DoesNotInventAnOptimumForAStraightLine(double noise)
    {
        // The noise is orthogonal to 1, t and t^2, so the best curve is the limit in which the rate vanishes.
        double[] cubic = [-5, 7, 4, -4, -7, 5];
        Growth(t => 1 + 2 * t + noise * cubic[(int)t], 0, 1).Minimise([10, -5, -1]).Failed(StopReason.RunningOff);
    }

    [Fact]
    public void LeavesABoundedCoordinateWithinItsBounds()
    {
        var objective = Product(linear: 0);
        var minimum = objective.Minimise([1, 1], domain: [Interval.Unbounded with { Lower = 0 }, Interval.Unbounded]);
        Assert.False(minimum.Convergence.Converged);
        Assert.All(objective.Calls, call => Assert.True(call.Point[0] >= 0));
    }

    [Fact]
    public void KeepsToTheIterationLimit()
    {
        var limit = Product().Minimise([1, 1]).Convergence.Iterations + 1;
        Assert.Equal(limit, Product(linear: 0).Minimise([1, 1], new OptimiserOptions { MaxIterations = limit }).Convergence.Iterations);
    }

    /// <summary>ab = 1 holds firmly, so a cannot cross zero unless b crosses infinity.</summary>
    private static JetObjective Product(params int[] linear) =>
        JetObjective.OfResiduals(x => [10 * (x[0] * x[1] - 1), x[0] + 0.01], linear);

    private static JetObjective Growth(Func<double, double> curve, params int[] linear) =>
        JetObjective.OfResiduals(p => Times.Select(t => curve(t) - p[0] - p[1] * Exp(p[2] * t)), linear);
}
