using static Modeling.Tests.Optimisation.Jet;
using static Modeling.Tests.Optimisation.Problems;

namespace Modeling.Tests.Optimisation;

public class ConstraintTests
{
    private static readonly Interval NonNegative = Interval.Unbounded with { Lower = 0 };

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void StopsInACornerWithoutLeavingTheBox(Algorithm algorithm)
    {
        foreach (var start in (double[][])[[1.5, 1.5], [2, 2], [-7, 9]])
        {
            var objective = JetObjective.OfResiduals(x => x);
            var minimum = objective.Minimise(start, algorithm, [new(1, 2, false), new(1, 2, false)]);
            minimum.IsAt([1, 1], 0);
            Assert.Equal([0, 1], minimum.AtBound);
            Assert.All(objective.Calls.SelectMany(call => call.Point), x => Assert.InRange(x, 1, 2));
        }
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void MovesAlongOneBoundAndLeavesAnother(Algorithm algorithm)
    {
        var minimum = JetObjective.OfResiduals(Rosenbrock).Minimise([-1.2, 0], algorithm, [new(-2, 0.5, false), NonNegative]);
        minimum.IsAt([0.5, 0.25]);
        Assert.Equal([0], minimum.AtBound);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void HoldsAParameterWhoseBoundsCoincide(Algorithm algorithm) =>
        JetObjective.OfResiduals(Rosenbrock).Minimise([0, 0], algorithm, [new(3, 3, false), Interval.Unbounded]).IsAt([3, 9]);

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void ConvergesOnABoundWhereTheSlopeIsInfinite(Algorithm algorithm) => JetObjective
        .Of(x => Pow(x[0], 0.5) + Square(x[1] - 2)).Minimise([1, 0], algorithm, [NonNegative, Interval.Unbounded]).IsAt([0, 2]);

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void StaysInsideOpenIntervals(Algorithm algorithm)
    {
        Interval[] domain = [Positive, new(-1, 1, true), new(double.NegativeInfinity, 5, true)];
        var objective = JetObjective.OfResiduals(x => [x[0] - 1e-3, x[1] - 0.999, x[2] + 40]);
        var minimum = objective.Minimise([100, -0.9, 4.9], algorithm, domain);
        minimum.IsAt([1e-3, 0.999, -40]);
        Assert.Empty(minimum.AtBound);
        Assert.All(objective.Calls, call => Assert.All(call.Point.Zip(domain), x =>
            Assert.True(x.First > x.Second.Lower && x.First < x.Second.Upper)));
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void NamesAParameterThatRunsToAnOpenEdge(Algorithm algorithm)
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] - 2, x[1] + 1]).Minimise([0, 1], algorithm, [Interval.Unbounded, Positive]);
        minimum.Failed(StopReason.RunningOff);
        Assert.Equal([1], minimum.RunningOff);
        Close.To(2, minimum.Point[0], 1e-6);
    }

    [SeededProperty]
    public void MeetsTheKuhnTuckerConditionsOfABoundedRegression(int seed)
    {
        var random = new Random(seed);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
        var size = random.Next(1, 7);
        var rows = Enumerable.Range(0, size + 3).Select(_ => Draw(size + 1)).ToArray();
        var objective = JetObjective.OfResiduals(x => rows.Select(row => row[size] - Sum(x.Select((b, k) => b * row[k]))));
        var box = Array.ConvertAll(Draw(size), centre => new Interval(centre - 0.5, centre + 0.5, false));

        var minimum = objective.Minimise(Draw(size), (Algorithm)random.Next(5), box);

        Assert.True(minimum.Convergence.Converged);
        var gradient = objective.Expand(minimum.Point, Order.Gradient).Gradient;
        Close.To([.. minimum.Point.Select((x, i) => Math.Clamp(x - gradient[i], box[i].Lower, box[i].Upper))], minimum.Point, 0, 1e-9);
    }
}
