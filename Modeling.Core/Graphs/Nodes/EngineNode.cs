using System.Diagnostics;

namespace Modeling;

/// <summary>A kind of node that appears only after differentiation, on the way to an engine. It has none of the core's rules.</summary>
internal abstract class EngineNode(Axis[] shape, Node[] operands) : Node(shape, operands)
{
    /// <summary>True when no part of the node can be computed from a part of its operands.</summary>
    public abstract bool ReadsWholeOperands { get; }

    public sealed override bool IsCostly => true;

    public sealed override bool IsInfix => false;

    public sealed override Node? Expand() => null;

    public sealed override Tangent PushForward(Forward forward, Tangent[] operands) => throw NotInTheCore();

    public sealed override Func<int, Adjoint?> PullBack(Adjoint adjoint) => throw NotInTheCore();

    public sealed override Func<int, Masked?> Reach(Masked read) => throw NotInTheCore();

    public sealed override Degree DegreeOf(Degree[] operands) => throw NotInTheCore();

    public sealed override IEnumerable<int> Sources(int operand, Element element) => throw NotInTheCore();

    public sealed override string Blame(Fault fault) => throw NotInTheCore();

    private UnreachableException NotInTheCore() => new($"A {GetType().Name} is not part of the core.");
}
