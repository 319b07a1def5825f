namespace Modeling;

/// <summary>The operand's value, with no slope. It stands where that value is known not to move, or where its moves cancel.</summary>
internal sealed class Frozen() : Operation("frozen")
{
    public static readonly Frozen Instance = new();

    public override bool IsCostly => false;

    public override Node Expand(Node[] x) => x[0];

    public override Node? Slope(Node[] x, Node result, int i) => null;

    public override Condition? ReadsWhere(Node[] x, int i) => null;

    public override Degree DegreeOf(Degree[] x) => x[0];
}
