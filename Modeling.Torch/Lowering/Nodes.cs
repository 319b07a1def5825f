using System.Runtime.CompilerServices;

namespace Modeling.Torch;

/// <summary>A kernel applied element by element. Its result may be boolean.</summary>
internal sealed class Pointwise(Kernel kernel, params Tensor[] operands) : Tensor(Shapes.Of(operands.SelectMany(x => x.Shape)), operands)
{
    public Kernel Kernel => kernel;

    internal override Tensor With(Tensor[] operands) => new Pointwise(kernel, operands);

    internal override bool DoesSameAs(Tensor other) => other is Pointwise node && ReferenceEquals(node.Kernel, kernel);

    internal override int OperationHash() => RuntimeHelpers.GetHashCode(kernel);
}

/// <summary>The sum of a * b over axes that both have, as a matrix product: a * b itself is never formed.</summary>
internal sealed class Contraction(Tensor a, Tensor b, Axis[] over) : Tensor(a.Shape.Union(b.Shape).Without(over), [a, b])
{
    public Axis[] Over => over;

    internal override Axis[] Couples => over;

    internal override Tensor With(Tensor[] operands) => new Contraction(operands[0], operands[1], over);

    internal override bool DoesSameAs(Tensor other) => other is Contraction node && node.Over.SameAs(over);

    internal override int OperationHash() => over.Length;
}

/// <summary>The transposed inverse, which lies along the axes of the matrix. NaN where the matrix is singular.</summary>
internal sealed class Inverse(Tensor matrix, Axis[] rows, Axis[] columns) : Tensor(matrix.Shape, [matrix])
{
    public Axis[] Rows => rows;

    public Axis[] Columns => columns;

    internal override Axis[] Couples => rows.Union(columns);

    internal override Tensor With(Tensor[] operands) => new Inverse(operands[0], rows, columns);

    // A system and its transpose share one inverse.
    internal override bool DoesSameAs(Tensor other) =>
        other is Inverse node && node.Couples.SameAs(Couples) && (node.Rows.SameAs(rows) || node.Rows.SameAs(columns));

    internal override int OperationHash() => rows.Size();
}

/// <summary>An index as whole numbers on the device.</summary>
internal sealed class Positions(Index index) : Tensor(index.Shape, [])
{
    public Index Index => index;
}

/// <summary>Data side by side, such as regressors: a stack that is made once, as it goes to the device.</summary>
internal sealed class DataColumns(Stack stack) : Tensor(stack.Shape, [], stack.Traits)
{
    public Axis Along => stack.Along;

    public Tensor[] Parts => stack.Operands;

    public static Tensor? Rewrite(Tensor node) => node is Stack stack && stack.Operands.All(part => part is Data or Constant)
        && stack.Operands.Any(part => part.Shape.Length == stack.Shape.Length - 1) ? new DataColumns(stack) : null;
}
