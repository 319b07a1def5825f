namespace Modeling;

/// <summary>
/// x such that the sum over columns of A[rows, columns] x[columns] is b[rows], separately along other axes. NaN where A is singular.
/// </summary>
internal sealed class LinearSolve : Node
{
    private LinearSolve(Node matrix, Node right, Axis[] rows, Axis[] columns)
        : base(matrix.Shape.Union(right.Shape).Without(rows), [matrix, right]) => (Rows, Columns) = (rows, columns);

    public Axis[] Rows { get; }

    public Axis[] Columns { get; }

    public override GraphStages AllowedIn => GraphStages.All;

    public override Axis[] Couples => Rows.Union(Columns);

    public override bool IsCostly => true;

    public override bool IsInfix => false;

    private Node Matrix => Operands[0];

    /// <summary>The axes of A x.</summary>
    private Axis[] Image => Shape.Without(Columns).Union(Rows);

    public static Node Of(Node matrix, Node right, Axis[] rows, Axis[] columns) => rows.Length == 0
        ? right / matrix
        : new LinearSolve(Elementwise.Broadcast(matrix, rows.Union(columns)), Elementwise.Broadcast(right, rows), rows, columns);

    public override string Print(Printed[] operands) => Printed.Call("solve", operands, $"over {Columns.Describe()}");

    public override Node With(Node[] operands) => new LinearSolve(operands[0], operands[1], Rows, Columns);

    public override bool DoesSameAs(Node other) => other is LinearSolve solve && solve.Rows.SameAs(Rows) && solve.Columns.SameAs(Columns);

    public override int OperationHash() => Rows.Length;

    public override Node? Expand() => null;

    // A dx = db - dA x
    public override Tangent PushForward(Forward forward, Tangent[] operands)
    {
        var right = operands[1] + forward.Sum(operands[0].Scaled(scale => scale * -this), Image, Columns);
        return forward.Solve(Matrix, right, Shape, Rows, Columns);
    }

    // With A' y = adjoint: b gets y, and A gets -y x'.
    public override Func<int, Adjoint?> PullBack(Adjoint adjoint)
    {
        var y = new Adjoint(adjoint.Whole.Combine(Columns, right => Of(Matrix, right, Columns, Rows)), []);
        return i => i == 0 ? (y * -this).Sum(Shape.Union(Rows).Without(Matrix.Shape)) : y.Sum(Image.Without(Operands[1].Shape));
    }

    public override Func<int, Masked?> Reach(Masked read) => i => read.Sum(Shape.Without(Operands[i].Shape.Without(Columns)));

    public override Degree DegreeOf(Degree[] operands) => operands[0] == Degree.Constant ? operands[1] : Degree.Nonlinear;

    public override IEnumerable<int> Sources(int operand, Element element) => SourcesAlongCouples(operand, element);

    public override string Blame(Fault fault) => "Solve meets a singular matrix";
}
