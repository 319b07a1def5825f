using System.Diagnostics;
using static Modeling.Functions;

namespace Modeling.Tests.Architecture;

public class CheckerTests
{
    private static readonly Parameter A = new("a");

    [Fact]
    public void EachStageAllowsOnlyItsOwnKinds()
    {
        Node[] formula = [Lowering.Whole(Logistic(A))], root = [Lowering.Whole(Root(x => x - A, 0))];
        var loop = new Interner(node => node.Expand()).Intern(root);

        Assert.Same(root, Checker.Checked(root, GraphStages.Core));
        Assert.Same(loop, Checker.Checked(loop, GraphStages.Expanded));
        Assert.Contains("Logistic(_) is not allowed", Fault(formula, GraphStages.Expanded));
        Assert.Contains("root(", Fault(root, GraphStages.Expanded));
        Assert.Contains("loop(", Fault(loop, GraphStages.Core));
    }

    [Fact]
    public void ANodeMayNotLoseAnAxis()
    {
        var along = Lowering.Whole(new Axis("k", 2).Values);
        Assert.Contains("loses the axis 'k'", Fault([new Elementwise(Negation.Instance, [along], [])], GraphStages.Core));
    }

    [Fact]
    public void ANewPrimitiveRunsOnTheCpuWithNoOtherChange()
    {
        var x = Tensor.From([5, 0], new Axis("k", 2));
        using var f = Compile.Vector(new Call("Hypot", Hypotenuse.Instance.Of, x, A));

        Assert.Equal([13, 12], f.Value([12]));
        Close.To([12 / 13.0, 1], f.Jacobian([12]).Entries().Select(entry => entry.Value).ToArray(), 1e-15);
    }

    private static string Fault(Node[] roots, GraphStages stage) =>
        Assert.Throws<UnreachableException>(() => Checker.Checked(roots, stage)).Message;

    private sealed class Hypotenuse() : StrictPrimitive("Hypot", isCostly: true)
    {
        public static readonly Hypotenuse Instance = new();

        public override double Evaluate(ReadOnlySpan<double> x) => double.Hypot(x[0], x[1]);

        public override Node Slope(Node[] x, Node result, int i) => x[i] / result;

        public override Degree DegreeOf(Degree[] x) => Degree.Nonlinear;
    }
}
