namespace Modeling;

/// <summary>The core's arithmetic, which simplifies as it builds. A model's own operators never do.</summary>
internal abstract partial class Node
{
    public static implicit operator Node(double value) => new Constant(value);

    public static Node operator +(Node a, Node b) => (a, b) switch
    {
        (Constant { Value: 0 }, _) => b,
        (_, Constant { Value: 0 }) => a,
        (_, Elementwise { Operation: Negation }) => a - b.Operands[0],
        (Elementwise { Operation: Negation }, _) => b - a.Operands[0],
        _ => Addition.Instance.Of(a, b),
    };

    public static Node operator -(Node a, Node b) => b switch
    {
        Constant { Value: 0 } => a,
        Elementwise { Operation: Negation } => a + b.Operands[0],
        _ => Subtraction.Instance.Of(a, b),
    };

    public static Node operator *(Node a, Node b) => (a, b) switch
    {
        // 0 * x stays, because x may be NaN. Signs move outward, where sums absorb them.
        (Constant { Value: 1 }, _) => b,
        (_, Constant { Value: 1 }) => a,
        (Constant { Value: -1 }, _) => -b,
        (_, Constant { Value: -1 }) => -a,
        (Elementwise { Operation: Negation }, _) when a.Shape.HasAll(b.Shape) => -(a.Operands[0] * b),
        (_, Elementwise { Operation: Negation }) when b.Shape.HasAll(a.Shape) => -(a * b.Operands[0]),
        _ => Multiplication.Instance.Of(a, b),
    };

    public static Node operator /(Node a, Node b) => b is Constant { Value: 1 } ? a : Division.Instance.Of(a, b);

    public static Node operator -(Node a) => a is Elementwise { Operation: Negation } ? a.Operands[0] : Negation.Instance.Of(a);

    public static Node operator <(Node a, Node b) => LessThan.Instance.Of(a, b);

    public static Node operator >(Node a, Node b) => b < a;

    public static Node operator <=(Node a, Node b) => AtMost.Instance.Of(a, b);

    public static Node operator >=(Node a, Node b) => b <= a;

    public static Node operator ==(Node a, Node b) => Equality.Instance.Of(a, b);

    public static Node operator !=(Node a, Node b) => !(a == b);

    public static Node operator !(Node a) => a == 0;

    public static Node operator &(Node a, Node b) => Conjunction.Instance.Of(a, b);

    public static Node operator |(Node a, Node b) => !(!a & !b);

    /// <summary>The slice at a position of an axis.</summary>
    public Node At(Axis axis, int position) => Gather.Of(this, [Index.Constant(position, axis)]);
}
