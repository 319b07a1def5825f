namespace Modeling;

/// <summary>
/// A node of the core: the few primitives that a model is lowered to, and that are differentiated and run. It says nothing of
/// samples or statistics. Every rule of a kind of node is an abstract member, so a forgotten one does not compile.
/// </summary>
internal abstract partial class Node : IExpression<Node>
{
    private static int made;

    // The runtime's own hash of an object is slow the first time, and every node is hashed.
    private readonly int hash = HashCode.Combine(Interlocked.Increment(ref made));

    protected Node(Axis[] shape, Node[] operands, Traits traits = Traits.None)
    {
        (Shape, Operands) = (shape, operands);
        foreach (var operand in operands)
            traits |= operand.Traits;
        Traits = traits;
    }

    public Axis[] Shape { get; }

    public Node[] Operands { get; }

    public Traits Traits { get; }

    public bool IsDataOnly => (Traits & Traits.Varies) == 0;

    /// <summary>The stages at which this node may appear.</summary>
    public abstract GraphStages AllowedIn { get; }

    /// <summary>The axes along which this node combines or moves its operands' elements.</summary>
    public abstract Axis[] Couples { get; }

    /// <summary>True when computing the node costs more than reading a stored result.</summary>
    public abstract bool IsCostly { get; }

    public abstract bool IsInfix { get; }

    public abstract string Print(Printed[] operands);

    /// <summary>The same operation on other operands of the same shapes.</summary>
    public abstract Node With(Node[] operands);

    /// <summary>True when the two nodes do the same to their operands, with the same constants.</summary>
    public abstract bool DoesSameAs(Node other);

    /// <summary>Equal for nodes that do the same.</summary>
    public abstract int OperationHash();

    /// <summary>The same value in nodes that engines can run; null if they run this one.</summary>
    public abstract Node? Expand();

    /// <summary>The node's derivative from those of its operands, of which at least one is not zero.</summary>
    public abstract Tangent PushForward(Forward forward, Tangent[] operands);

    /// <summary>Gives what the node passes to each operand, by its number; null for nothing.</summary>
    public abstract Func<int, Adjoint?> PullBack(Adjoint adjoint);

    /// <summary>Gives where each operand is read, from where the node is; null for nowhere. Only the conditions count.</summary>
    public abstract Func<int, Masked?> Reach(Masked read);

    /// <summary>How the node depends on some variables, from how its operands do, of which at least one is not constant.</summary>
    public abstract Degree DegreeOf(Degree[] operands);

    /// <summary>The offsets of the elements of an operand that one element of the node reads.</summary>
    public abstract IEnumerable<int> Sources(int operand, Element element);

    /// <summary>Says how the node made a NaN or an infinity from finite numbers.</summary>
    public abstract string Blame(Fault fault);

    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public sealed override int GetHashCode() => hash;

    public sealed override string ToString() => ExpressionText.Of(this);

    /// <summary>The <see cref="Sources"/> of a node that reads all along the axes that it couples.</summary>
    protected IEnumerable<int> SourcesAlongCouples(int operand, Element element)
    {
        var shape = Operands[operand].Shape;
        var shared = shape.Within(Shape).Without(Couples);
        var own = element.OffsetIn(shared);
        return Shapes.Offsets(shape, shared).Index().Where(pair => pair.Item == own).Select(pair => pair.Index);
    }
}

/// <summary>What lies beneath a node.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>A variable: the value changes between evaluations.</summary>
    Varies = 1,

    /// <summary>A placeholder, which something around the node will replace.</summary>
    Placeholder = 2,
}

/// <summary>How an expression depends on some variables.</summary>
internal enum Degree
{
    Constant,
    Linear,
    Nonlinear,
}
