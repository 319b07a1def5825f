namespace Modeling;

/// <summary>
/// A tensor is a node of the model: what the user wrote, never rewritten. Every rule of a kind of node is an abstract member here, so a
/// forgotten one does not compile. Derivatives are those of the core that a node is lowered to.
/// </summary>
public abstract partial class Tensor : IExpression<Tensor>
{
    /// <summary>Far beyond any model that is written with axes, and still within the memory of a small machine.</summary>
    private const int DepthLimit = 1_000_000;

    private readonly int depth;

    /// <param name="shape">The node's axes.</param>
    /// <param name="operands">What it is made from.</param>
    /// <param name="own">What it holds itself.</param>
    private protected Tensor(Axis[] shape, Tensor[] operands, Holds own = Holds.Nothing)
    {
        (Shape, Operands, Holds) = (shape, operands, own);
        foreach (var operand in operands)
        {
            Holds |= operand.Holds;
            depth = Math.Max(depth, operand.depth + 1);
            if (operand.Unknowns.Length > 0)
                Unknowns = [.. Unknowns.Union(operand.Unknowns)];
        }
        if (depth > DepthLimit)
            throw new ModelingException($"An expression is more than {DepthLimit} operations deep. Write the loop as a sum over an axis.");
        Places = ColumnAxes.PlacesIn(shape, operands);
    }

    Axis[] IExpression<Tensor>.Shape => Shape;

    Tensor[] IExpression<Tensor>.Operands => Operands;

    bool IExpression<Tensor>.IsInfix => IsInfix;

    /// <summary>The axes in the order of the core. Users see <see cref="Layout"/>.</summary>
    internal Axis[] Shape { get; }

    /// <summary>Where each axis of <see cref="Shape"/> stands in the order of flattening; null if that is its own order.</summary>
    internal long[]? Places { get; }

    /// <summary>The axes in the order in which results are flattened.</summary>
    internal Axis[] Layout => ColumnAxes.Arrange(Shape, this);

    internal Tensor[] Operands { get; }

    internal Holds Holds { get; private protected init; }

    /// <summary>The unknowns of the solvers that this node stands in.</summary>
    internal Tensor[] Unknowns { get; private protected init; } = [];

    internal bool IsDataOnly => !Holds.HasFlag(Holds.Parameter) && Unknowns.Length == 0;

    /// <summary>True for a number, or a formula in numbers.</summary>
    internal bool IsNumber => Holds == Holds.Nothing && Unknowns.Length == 0 && Shape.Length == 0;

    /// <summary>The axes along which this node combines or moves its operands' elements.</summary>
    internal abstract Axis[] Couples { get; }

    /// <summary>
    /// With the operands, all that decides the value: the name of the kind, and then every constant. Checkpoints store a hash of it,
    /// so it must stay the same from release to release.
    /// </summary>
    internal abstract object[] Identity { get; }

    internal abstract bool IsInfix { get; }

    string IExpression<Tensor>.Print(Printed[] operands) => Print(operands);

    internal abstract string Print(Printed[] operands);

    /// <summary>The node in the core's primitives, given its operands there. The lowering knows which rows and weights sums take.</summary>
    internal abstract Node Lower(Node[] operands, Lowering lowering);

    /// <summary>Where a missing cell reaches the node, from where one reaches each operand. Null means nowhere.</summary>
    internal abstract Node? Missing(Node?[] operands, Missingness missingness);

    /// <summary>The axes of some operands together.</summary>
    private protected static Axis[] ShapeOf(Tensor[] operands)
    {
        Axis[] shape = [];
        foreach (var operand in operands)
        {
            ArgumentNullException.ThrowIfNull(operand);
            shape = shape.Union(operand.Shape);
        }
        return shape;
    }

    /// <summary>The rule of a node that is missing wherever an operand is.</summary>
    private protected static Node? AnyOf(Node?[] missing) => missing.Aggregate((Node?)null, Algebra.Either);
}

/// <summary>What lies beneath a node of a model.</summary>
[Flags]
internal enum Holds
{
    Nothing = 0,

    Parameter = 1,

    /// <summary>A column, or other numbers along an axis.</summary>
    Values = 2,

    /// <summary>A missing cell, or a factor or a lag with gaps.</summary>
    Gaps = 4,

    /// <summary>A sum or a mean by group, whose groups a sample may empty.</summary>
    Groups = 8,

    /// <summary>Fixed effects, which an estimator solves out.</summary>
    Effects = 16,
}
