using static Modeling.Algebra;

namespace Modeling;

/// <summary>Recognises how a node is spelt. Each method gives nothing for a node that is spelt otherwise, or is null.</summary>
internal static class Spellings
{
    /// <summary>Deeper than anyone nests branches or factors by hand. It keeps a long chain's cost in proportion.</summary>
    private const int Deepest = 8;

    public static bool IsOne(Node x) => x is Constant { Value: 1 };

    public static Node[] OperandsOf(Node? x, Operation operation) => x is Elementwise own && own.Operation == operation ? x.Operands : [];

    /// <summary>The u of f(u).</summary>
    public static Node? Inside(Node? x, Operation f) => OperandsOf(x, f) is [var only] ? only : null;

    /// <summary>The u of 1 - u.</summary>
    public static Node? OneMinus(Node x) => OperandsOf(x, Subtraction.Instance) is [Constant { Value: 1 }, var u] ? u : null;

    /// <summary>The u of -exp(u), which is the logarithm of a survival function.</summary>
    public static Node? OfNegatedExp(Node x) => Inside(Inside(x, Negation.Instance), NaturalExponential.Instance);

    /// <summary>Of two operands, the one that stands beside a 1.</summary>
    public static Node? BesideOne(Node[] pair) => Beside(pair, IsOne);

    /// <summary>Of two operands, the one that stands beside another that passes a test.</summary>
    public static Node? Beside(Node[] pair, Func<Node, bool> isOther) => pair switch
    {
        [var first, var second] when isOther(first) => second,
        [var first, var second] when isOther(second) => first,
        _ => null,
    };

    /// <summary>The b of a / (a + b).</summary>
    public static Node? RestOfShare(Node x) =>
        OperandsOf(x, Division.Instance) is [var part, var whole] ? Beside(OperandsOf(whole, Addition.Instance), part.Equals) : null;

    /// <summary>What a product has besides one of its factors.</summary>
    public static Node? Cofactor(Node product, Func<Node, bool> isFactor, int depth = Deepest)
    {
        if (isFactor(product))
            return 1;
        if (depth == 0)
            return null;
        if (Inside(product, Negation.Instance) is { } negated)
            return Cofactor(negated, isFactor, depth - 1) is { } rest ? -rest : null;
        if (OperandsOf(product, Multiplication.Instance) is not [var a, var b])
            return null;
        if (Cofactor(a, isFactor, depth - 1) is { } ofFirst)
            return ofFirst * b;
        return Cofactor(b, isFactor, depth - 1) is { } ofSecond ? a * ofSecond : null;
    }

    /// <summary>
    /// The x of a probability F(x), also where it has been indexed, stacked or chosen. A 0 or a 1 among those is an infinite x, as at
    /// the open end of a bracket.
    /// </summary>
    public static Node? QuantileOf(Node p, Operation cdf, int depth = Deepest)
    {
        if (Inside(p, cdf) is { } x)
            return Elementwise.Broadcast(x, p.Shape);
        if (depth == 0)
            return null;
        return p switch
        {
            Gather read => QuantileOf(p.Operands[0], cdf, depth - 1) is { } all ? Gather.Of(all, read.Indexes) : null,
            Stack stack => QuantilesOf(p.Operands, cdf, depth - 1) is { } parts ? new Stack(stack.Along, parts) : null,
            Elementwise { Operation: Branch } =>
                QuantilesOf(p.Operands[1..], cdf, depth - 1) is [var then, var otherwise] ? Where(p.Operands[0], then, otherwise) : null,
            _ => null,
        };
    }

    private static Node[]? QuantilesOf(Node[] probabilities, Operation cdf, int depth)
    {
        if (Array.TrueForAll(probabilities, p => p is Constant))
            return null;
        var quantiles = new Node[probabilities.Length];
        foreach (var (at, p) in probabilities.Index())
        {
            Node? x = p switch
            {
                Constant { Value: 0 } => double.NegativeInfinity,
                Constant { Value: 1 } => double.PositiveInfinity,
                _ => QuantileOf(p, cdf, depth),
            };
            if (x is null)
                return null;
            quantiles[at] = x;
        }
        return quantiles;
    }
}
