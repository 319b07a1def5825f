using static Modeling.Functions;

namespace Modeling.Tests.Differentiation;

public class EquationTests
{
    private readonly Parameter a = new("a", start: 1);

    [Fact]
    public void ARootHasDerivativesOfAnyOrder()
    {
        // The logarithm, whose fourth derivative is -6 / a^4.
        var root = Root(x => Exp(x) - a, start: 0);
        using var f = Compile.Scalar(Derivative(Derivative(root, a), a));

        Close.To([-0.25, 0.25, -0.375], [f.Value([2]), f.Gradient([2])[0], f.Hessian([2])[0, 0]], 1e-13);
    }

    [Fact]
    public void EachRowHasItsOwnRootAtAnyScale()
    {
        double[] squares = [1e-20, 1e-6, 2, 1e12, 1e30, -1, double.NaN];
        var data = Dataset.From(("c", squares));
        using var f = Compile.Vector(Root(x => x * x - a * data["c"], start: 1));

        Close.To([.. squares[..5].Select(Math.Sqrt)], f.Value([1])[..5], 1e-14);
        Close.To([.. squares[..5].Select(c => Math.Sqrt(c) / 2)], f.Jacobian([1]).Values[..5], 1e-14);
        Assert.Equal([double.NaN, double.NaN], f.Value([1])[5..]);
    }

    [Fact]
    public void NewtonSurvivesOvershootingFlatSpotsAndLeavingTheDomain()
    {
        Close.To([0], Root(Atan, start: 10).ToArray(), 0, 1e-14);
        Close.To([2], Root(x => x * x * x - 8, start: 0).ToArray(), 1e-14);
        Close.To([Math.Exp(-5)], Root(x => Log(x) + 5, start: 3).ToArray(), 1e-14);
        Close.To([Math.Log(1e6)], Root(x => Exp(x) - 1e6, start: -10).ToArray(), 1e-14);
    }

    [Fact]
    public void AFailedSearchNeverPassesAsAValue()
    {
        Assert.Equal([double.NaN], Root(x => x * x + 1, start: 3).ToArray());
        Assert.Equal([double.NaN], Root(x => Exp(x), start: 0).ToArray());
        Assert.Equal([double.NaN], Root(x => Where(x > 1, 1, -1) + 0.001 * x, start: 0).ToArray());
        Assert.Equal([double.NaN], Root(x => x * x - 2, start: 100, options: new() { MaxIterations = 2 }).ToArray());
    }

    [Fact]
    public void PlainIterationReportsDivergence()
    {
        using var plain = Compile.Scalar(FixedPoint(x => a * x + 1, start: 0, options: new() { PlainIteration = true }));
        using var newton = Compile.Scalar(FixedPoint(x => a * x + 1, start: 0));

        Close.To([2, 4], [plain.Value([0.5]), plain.Gradient([0.5])[0]], 1e-13);
        Assert.Equal([double.NaN, double.NaN], [plain.Value([2]), plain.Gradient([2])[0]]);
        Close.To(-1, newton.Value([2]), 1e-14);
    }

    [Fact]
    public void ABellmanEquationMatchesValueIteration()
    {
        const int States = 40;
        var state = new Axis("state", States);
        var older = new Factor(state, state, [.. Enumerable.Range(1, States).Select(s => Math.Min(s, States - 1))]);
        var value = FixedPoint(v => LogAddExp(-a * state.Values + 0.99 * v[older], -3 + 0.99 * v.At(state, 0)), start: 0 * state.Values);
        using var f = Compile.Vector(value);

        double[] Iterated(double cost) => Enumerable.Range(0, 4000).Aggregate(new double[States], (v, _) =>
            [.. older.Positions.Select((next, s) => Math.Log(Math.Exp(-cost * (s + 1) + 0.99 * v[next]) + Math.Exp(-3 + 0.99 * v[0])))]);

        Close.To(Iterated(0.1), f.Value([0.1]), 1e-12);
        Close.To([.. Iterated(0.1 + 1e-6).Zip(Iterated(0.1 - 1e-6), (up, down) => (up - down) / 2e-6)], f.Jacobian([0.1]).Values, 1e-7);
    }

    [Fact]
    public void RootsNest()
    {
        // x^2 is the cube root of a.
        using var f = Compile.Scalar(Root(x => Root(y => Log(y) - 3 * Log(x * x), start: 1) - a, start: 1));

        Close.To([2, 2 / 6.0 / 64], [f.Value([64]), f.Gradient([64])[0]], 1e-12);
    }
}
