namespace Modeling;

/// <summary>What factoring a square matrix gives, separately along its other axes. Engines have their own code for it.</summary>
/// <param name="matrix">It has both axes.</param>
/// <param name="axes">Those axes, and aliases of them for derivatives.</param>
/// <param name="shape">The result's axes.</param>
internal abstract class MatrixFactor(Node matrix, MatrixAxes axes, Axis[] shape) : Node(shape, [matrix])
{
    public Axis Rows => axes.Rows;

    public Axis Columns => axes.Columns;

    public sealed override GraphStages AllowedIn => GraphStages.All;

    public sealed override Axis[] Couples => Shapes.Of([Rows, Columns]);

    public sealed override bool IsCostly => true;

    public sealed override bool IsInfix => false;

    protected MatrixAxes Axes => axes;

    public sealed override bool DoesSameAs(Node other) =>
        other.GetType() == GetType() && other is MatrixFactor own && own.Rows == Rows && own.Columns == Columns;

    public sealed override int OperationHash() => Rows.Length;

    public sealed override Node? Expand() => null;

    public sealed override Tangent PushForward(Forward forward, Tangent[] operands)
    {
        var (inner, change) = (new Forward(forward.Slots), Variable.Placeholder(Operands[0].Shape));
        inner.Seed(change, operands[0]);
        return inner.Of(ChangeFor(change));
    }

    public sealed override Func<int, Adjoint?> PullBack(Adjoint adjoint)
    {
        var change = Variable.Placeholder(Operands[0].Shape);
        return _ => new(Reverse.Adjoints(ChangeFor(change), adjoint.Whole, [change])[0]!, []);
    }

    public sealed override Func<int, Masked?> Reach(Masked read) => _ => read.Sum(Shape.Within(Couples));

    public sealed override Degree DegreeOf(Degree[] operands) => Degree.Nonlinear;

    public sealed override IEnumerable<int> Sources(int operand, Element element) => SourcesAlongCouples(operand, element);

    /// <summary>The node's first-order change, which is linear in the matrix's.</summary>
    protected abstract Node ChangeFor(Node change);

    /// <summary>The inverse of such a matrix. Its rows lie along <see cref="Columns"/>, and its columns along the first alias.</summary>
    protected Node InverseOf(Node x) => LinearSolve.Of(x, Rows.Ordinals == axes.First.Ordinals, [Rows], [Columns]);
}

/// <summary>The axes of a square matrix, with two hidden aliases.</summary>
internal sealed record MatrixAxes(Axis Rows, Axis Columns)
{
    public Axis First { get; } = Rows.HiddenAlias();

    public Axis Second { get; } = Rows.HiddenAlias();
}

/// <summary>log |det A|. It is negative infinity where A is singular.</summary>
internal sealed class LogAbsDeterminant(Node matrix, MatrixAxes axes)
    : MatrixFactor(matrix, axes, matrix.Shape.Without([axes.Rows, axes.Columns]))
{
    public override string Print(Printed[] operands) => Printed.Call("logdet", operands);

    public override Node With(Node[] operands) => new LogAbsDeterminant(operands[0], Axes);

    public override string Blame(Fault fault) => "LogDeterminant meets a singular matrix";

    // The trace of inverse(A) dA.
    protected override Node ChangeFor(Node change) =>
        Reduce.Sum(Gather.Rename(InverseOf(Operands[0]), [Axes.First], [Rows]) * change, Couples);
}

/// <summary>The lower triangular L with L L' = A, from the lower triangle of A. It is all NaN unless A is positive definite.</summary>
internal sealed class CholeskyFactor(Node matrix, MatrixAxes axes) : MatrixFactor(matrix, axes, matrix.Shape)
{
    public override string Print(Printed[] operands) => Printed.Call("cholesky", operands);

    public override Node With(Node[] operands) => new CholeskyFactor(operands[0], Axes);

    public override string Blame(Fault fault) => "Cholesky meets a matrix that is not positive definite";

    // dL = L P(Y + Y'), with Y = inverse(L) P(dA) inverse(L)'. P keeps the lower triangle, and halves the diagonal.
    protected override Node ChangeFor(Node change)
    {
        var (first, second) = (Axes.First, Axes.Second);
        Node Inverse(Axis down, Axis across) => Gather.Rename(InverseOf(this), [Columns, first], [down, across]);
        var left = Reduce.Sum(Inverse(first, Rows) * Lower(change, Rows, Columns), [Rows]);
        var y = Reduce.Sum(left * Inverse(second, Columns), [Columns]);
        var halved = Lower(y + Gather.Rename(y, [first, second], [second, first]), first, second);
        var product = Reduce.Sum(Gather.Rename(this, [Columns], [first]) * halved, [first]);
        return Gather.Rename(product, [second], [Columns]);
    }

    private static Node Lower(Node x, Axis down, Axis across) =>
        Algebra.Where(down.Ordinals >= across.Ordinals, x * Algebra.Where(down.Ordinals == across.Ordinals, 0.5, 1), 0);
}
