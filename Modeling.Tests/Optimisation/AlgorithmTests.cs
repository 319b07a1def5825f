using static Modeling.Tests.Optimisation.Jet;
using static Modeling.Tests.Optimisation.Problems;

namespace Modeling.Tests.Optimisation;

public class AlgorithmTests
{
    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void FollowsACurvedValley(Algorithm algorithm)
    {
        JetObjective.OfResiduals(Rosenbrock).Minimise([-1.2, 1], algorithm).IsAt([1, 1]);
        JetObjective.OfResiduals(Rosenbrock).Minimise(new double[8], algorithm).IsAt([1, 1, 1, 1, 1, 1, 1, 1]);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void SolvesABadlyScaledProblem(Algorithm algorithm)
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2]).Minimise([1, 1], algorithm);
        Assert.True(minimum.Convergence.Converged);
        Close.To([1e6, 2e-6], minimum.Point, 1e-9);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void ReachesASingularOptimumAtZero(Algorithm algorithm) => JetObjective
        .OfResiduals(x => [x[0] + 10 * x[1], 2 * (x[2] - x[3]), Square(x[1] - 2 * x[2]), 3 * Square(x[0] - x[3])])
        .Minimise([3, -1, 0, 1], algorithm).IsAt([0, 0, 0, 0], 1e-6);

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void ConvergesWithLargeResiduals(Algorithm algorithm) =>
        JetObjective.OfResiduals(x => [x[0] + 1, -2 * x[0] * x[0] + x[0] - 1]).Minimise([1], algorithm).IsAt([0]);

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void ConvergesOnARidgeOfEquallyGoodPoints(Algorithm algorithm)
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] + x[1] - 1, x[0] + x[1] - 3]).Minimise([0.3, 5], algorithm);
        Assert.True(minimum.Convergence.Converged);
        Close.To(2, minimum.Point.Sum(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void LeavesASaddleAndAMaximum(Algorithm algorithm)
    {
        foreach (var start in (double[][])[[0, 0], [1, 0]])
        {
            var minimum = JetObjective.Of(x => Square(x[0]) + Square(Square(x[1]) - 1)).Minimise(start, algorithm);
            minimum.IsAt([0, Math.CopySign(1, minimum.Point[1])]);
        }
        Close.To(0, JetObjective.Of(x => Square(Square(x[0]) - 4)).Minimise([0], algorithm).Value, 0, 1e-18);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void LeavesASaddleThatTheJacobianCannotSee(Algorithm algorithm)
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] * x[1] - 4, x[0] - x[1]]).Minimise([0, 0], algorithm);
        minimum.IsAt([Math.CopySign(2, minimum.Point[0]), Math.CopySign(2, minimum.Point[0])]);
    }

    /// <summary>
    /// A symmetry keeps two parameters equal in the first, and one at its start in the second. Neither Jacobian is singular.
    /// </summary>
    [Fact]
    public void LeavesASaddleThatASymmetryLeadsTo()
    {
        static IEnumerable<Jet> Residuals(Jet along, Jet across) => [along - 2, across, 4 * (1 - Square(across))];
        const double Least = 63.0 / 128;
        Close.To(Least, JetObjective.OfResiduals(x => Residuals(x[0] + x[1], x[0] - x[1])).Minimise([3, 3]).Value, 1e-12);
        Close.To(Least, JetObjective.OfResiduals(x => Residuals(x[0], x[1])).Minimise([3, 0]).Value, 1e-12);
    }

    /// <summary>Gauss-Newton leaves nine tenths of the error at each iteration here, and would need two hundred.</summary>
    [Fact]
    public void TurnsToTheHessianWhenGaussNewtonIsSlow()
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] + 1, 0.9 * x[0] * x[0] + x[0] - 1]).Minimise([1]);
        minimum.IsAt([0]);
        Assert.InRange(minimum.Convergence.Iterations, 1, 20);
    }

    [Fact]
    public void ReachesAZeroAtZeroInFewIterations()
    {
        var minimum = JetObjective.Of(x => Square(Square(x[0]))).Minimise([1]);
        minimum.IsAt([0], 0);
        Assert.InRange(minimum.Convergence.Iterations, 1, 40);
    }

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void LeavesAnInflection(Algorithm algorithm) =>
        JetObjective.Of(x => x[0] * x[0] * x[0] * (x[0] - 4)).Minimise([0], algorithm).IsAt([3]);

    [Theory]
    [MemberData(nameof(General), MemberType = typeof(Problems))]
    public void ShortensAStepThatIsNotFinite(Algorithm algorithm)
    {
        var objective = JetObjective.Of(x => x[0] - Log(x[0]));
        objective.Minimise([30], algorithm).IsAt([1]);
        Assert.Contains(objective.Calls, call => call.Point[0] <= 0);
    }

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void ShortensAStepWhoseResidualsAreNotFinite(Algorithm algorithm) =>
        JetObjective.OfResiduals(x => [Log(x[0]), Pow(x[1], 0.5) - 0.1]).Minimise([50, 9], algorithm).IsAt([1, 0.01]);

    [Theory]
    [MemberData(nameof(All), MemberType = typeof(Problems))]
    public void KeepsTheSignsOfTheStartWhereTheyAreArbitrary(Algorithm algorithm)
    {
        // The first step takes the ratio's two parts across zero together.
        static IEnumerable<Jet> Residuals(Jet[] x) => [x[0] / x[1] - 2, Log(Square(x[1]))];
        foreach (var size in (double[])[5, 20, 100, 1000])
            JetObjective.OfResiduals(Residuals).Minimise([2 * size, size], algorithm).IsAt([2, 1]);
    }

    [Fact]
    public void SolvesALinearProblemInFewEvaluations()
    {
        var minimum = JetObjective.OfResiduals(x => [x[0] - 300, x[0] + x[1] - 100, x[1] + 197]).Minimise([0, 0]);
        minimum.IsAt([299, -198]);
        Assert.InRange(minimum.Convergence.Evaluations, 1, 4);
    }

    [Fact]
    public void ChoosesByTheFormOfTheObjective()
    {
        Assert.Equal(Algorithm.LevenbergMarquardt, JetObjective.OfResiduals(Rosenbrock).Minimise([-1.2, 1]).Convergence.Algorithm);
        Assert.Equal(Algorithm.Newton, JetObjective.Of(x => Exp(x[0]) - x[0]).Minimise([2]).Convergence.Algorithm);
    }

    [Fact]
    public void RefusesLevenbergMarquardtWithoutASumOfSquares() => Assert.Contains(
        "sum of squares",
        Assert.Throws<ModelingException>(() => JetObjective.Of(x => Square(x[0])).Minimise([1], Algorithm.LevenbergMarquardt)).Message);
}
