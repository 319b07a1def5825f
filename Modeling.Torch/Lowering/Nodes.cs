using System.Runtime.CompilerServices;

namespace Modeling.Torch;

/// <summary>A kind of node that only this engine has.</summary>
internal abstract class TorchNode(Axis[] shape, Node[] operands) : EngineNode(shape, operands)
{
    public sealed override GraphStages AllowedIn => GraphStages.Adapted;

    public sealed override string Print(Printed[] operands) => Printed.Call(GetType().Name, operands);
}

/// <summary>Numbers that go to the device once.</summary>
internal abstract class TorchLeaf(Axis[] shape) : TorchNode(shape, [])
{
    public sealed override Axis[] Couples => [];

    public sealed override bool ReadsWholeOperands => false;

    public sealed override Node With(Node[] operands) => this;

    public sealed override bool DoesSameAs(Node other) => ReferenceEquals(this, other);

    public sealed override int OperationHash() => GetHashCode();
}

/// <summary>A kernel applied element by element. Its result may be boolean.</summary>
internal sealed class Pointwise(Kernel kernel, params Node[] operands) : TorchNode(Shapes.Of(operands.SelectMany(x => x.Shape)), operands)
{
    public Kernel Kernel => kernel;

    public override Axis[] Couples => [];

    public override bool ReadsWholeOperands => false;

    public override Node With(Node[] operands) => new Pointwise(kernel, operands);

    public override bool DoesSameAs(Node other) => other is Pointwise node && ReferenceEquals(node.Kernel, kernel);

    public override int OperationHash() => RuntimeHelpers.GetHashCode(kernel);
}

/// <summary>The transposed inverse, which lies along the axes of the matrix. NaN where the matrix is singular.</summary>
internal sealed class Inverse(Node matrix, Axis[] rows, Axis[] columns) : TorchNode(matrix.Shape, [matrix])
{
    public Axis[] Rows => rows;

    public Axis[] Columns => columns;

    public override Axis[] Couples => rows.Union(columns);

    public override bool ReadsWholeOperands => true;

    public override Node With(Node[] operands) => new Inverse(operands[0], rows, columns);

    // A system and its transpose share one inverse.
    public override bool DoesSameAs(Node other) =>
        other is Inverse node && node.Couples.SameAs(Couples) && (node.Rows.SameAs(rows) || node.Rows.SameAs(columns));

    public override int OperationHash() => rows.Size();
}

/// <summary>An index as whole numbers on the device.</summary>
internal sealed class Positions(Index index) : TorchLeaf(index.Shape)
{
    public Index Index => index;
}

/// <summary>Data side by side, such as regressors: a stack that is made once, as it goes to the device.</summary>
internal sealed class DataColumns(Stack stack) : TorchLeaf(stack.Shape)
{
    public Axis Along => stack.Along;

    public Node[] Parts => stack.Operands;

    public static Node? Rewrite(Node node) => node is Stack stack && stack.Operands.All(part => part is Data or Constant)
        && stack.Operands.Any(part => part.Shape.Length == stack.Shape.Length - 1) ? new DataColumns(stack) : null;
}
