namespace Modeling;

/// <summary>
/// x such that the sum over columns of A[rows, columns] x[columns] is b[rows], separately along other axes. NaN where A is singular.
/// </summary>
internal sealed class LinearSolve : Tensor
{
    private LinearSolve(Tensor matrix, Tensor right, Axis[] rows, Axis[] columns)
        : base(matrix.Shape.Union(right.Shape).Without(rows), [matrix, right]) => (Rows, Columns) = (rows, columns);

    public Axis[] Rows { get; }

    public Axis[] Columns { get; }

    internal override Axis[] Couples => Rows.Union(Columns);

    public static Tensor Of(Tensor matrix, Tensor right, Axis[] rows, Axis[] columns) => rows.Length == 0
        ? right / matrix
        : new LinearSolve(Elementwise.Broadcast(matrix, rows.Union(columns)), Elementwise.Broadcast(right, rows), rows, columns);

    internal override Tensor With(Tensor[] operands) => new LinearSolve(operands[0], operands[1], Rows, Columns);

    internal override bool DoesSameAs(Tensor other) =>
        other is LinearSolve solve && solve.Rows.SameAs(Rows) && solve.Columns.SameAs(Columns);

    internal override int OperationHash() => Rows.Length;
}
