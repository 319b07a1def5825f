namespace Modeling;

/// <summary>
/// Shortens the arithmetic that leads only to long sums, which is most of a Hessian. Factors that do not change along a sum come out of
/// it, products of the same numbers are computed once, and a product that is added takes one instruction. Sums are never regrouped, so
/// no digits are lost. Whatever feeds a test or a function is left exactly as it was.
/// </summary>
internal sealed class Factoring
{
    private readonly Dictionary<Node, Node> rebuilt = [];
    private readonly Dictionary<Node, Scaled> factored = [];
    private readonly ScaledAlgebra algebra = new();

    /// <summary>The indexes by which long sums go. What is read through one is constant along its sum.</summary>
    private readonly HashSet<Index> groupings = [];

    /// <summary>For each operand, the least freedom that any of its consumers gives it.</summary>
    private readonly Dictionary<Node, Use> uses = [];

    private enum Use
    {
        /// <summary>Its very value is needed.</summary>
        Exact,

        /// <summary>It is multiplied, added or chosen on the way to sums.</summary>
        Linear,

        /// <summary>It is only summed.</summary>
        Summed,
    }

    /// <param name="outputs">A graph whose equal nodes have been merged.</param>
    /// <param name="fewestTerms">Shorter sums are not worth the trouble.</param>
    public static Node[] Of(Node[] outputs, int fewestTerms)
    {
        var (factoring, nodes) = (new Factoring(), Graph.Order(outputs));
        factoring.FindUses(nodes, outputs, fewestTerms);
        foreach (var node in nodes)
            factoring.Visit(node, fewestTerms);
        var shorter = Array.ConvertAll(outputs, output => factoring.rebuilt[output]);

        // A factor that cannot come out may have to be multiplied in at several places, where once was enough.
        return Graph.Order(shorter).Sum(Costs.Of) < nodes.Sum(Costs.Of) ? shorter : outputs;
    }

    public static bool IsLongSum(Node node, int fewestTerms) =>
        node is Reduce { IsMax: false } sum && sum.Space.Volume() >= fewestTerms && ShortAxes.IsLong(sum.Space);

    private bool IsFree(Node node) => uses[node] != Use.Exact && ShortAxes.IsLong(node.Shape) && node switch
    {
        Elementwise { Operation: Addition or Subtraction or Multiplication or MultiplyAdd or Negation or Branch or Repetition } => true,
        Elementwise { Operation: Division } => node.Operands[1] is Constant,
        _ => false,
    };

    private void FindUses(List<Node> nodes, Node[] outputs, int fewestTerms)
    {
        foreach (var output in outputs)
            uses[output] = Use.Exact;
        for (var i = nodes.Count - 1; i >= 0; i--)
        {
            var node = nodes[i];
            var given = IsLongSum(node, fewestTerms) ? Use.Summed : IsFree(node) ? Use.Linear : Use.Exact;
            if (given == Use.Summed && ((Reduce)node).By is [var grouping])
                groupings.Add(grouping);
            for (var k = 0; k < node.Operands.Length; k++)
            {
                // An operand along another vector axis is computed in another pass, and arrives as one number.
                var operand = node.Operands[k];
                var isApart = Layouts.VectorAxis(operand.Shape) != Layouts.VectorAxis(Layouts.Space(node));
                var use = isApart || (k == 0 && node is Elementwise { Operation: Branch }) ? Use.Exact : given;
                uses[operand] = uses.TryGetValue(operand, out var other) && other < use ? other : use;
            }
        }
    }

    private void Visit(Node node, int fewestTerms)
    {
        if (IsFree(node))
            factored[node] = Factored((Elementwise)node);
        else if (IsLongSum(node, fewestTerms) && factored.TryGetValue(node.Operands[0], out var terms))
            rebuilt[node] = Summed((Reduce)node, terms);
        else
            rebuilt[node] = Graph.Rebuild(node, rebuilt);
    }

    private Scaled Factored(Elementwise node)
    {
        Scaled Operand(int i) => factored.GetValueOrDefault(node.Operands[i]) ?? Atom(rebuilt[node.Operands[i]], node);
        return node.Operation switch
        {
            Repetition => Operand(0),
            Negation => Operand(0).Negated,
            Multiplication => algebra.Product(Operand(0), Operand(1)),
            Division => algebra.Product(Operand(0), algebra.Number(1 / ((Constant)node.Operands[1]).Value)),
            Addition => algebra.Sum(Operand(0), Operand(1)),
            Subtraction => algebra.Sum(Operand(0), Operand(1).Negated),
            MultiplyAdd => algebra.Sum(Operand(2), algebra.Product(Operand(0), Operand(1))),
            _ => algebra.Choice(rebuilt[node.Operands[0]], Operand(1), Operand(2), isOnlySummed: uses[node] == Use.Summed),
        };
    }

    private Scaled Atom(Node x, Node consumer)
    {
        if (x is Constant constant)
            return algebra.Number(constant.Value);
        var isOfGroup = x is Gather { Indexes: [var index] } && groupings.Contains(index);
        return isOfGroup || !x.Shape.Has(Layouts.VectorAxis(consumer.Shape)) ? algebra.Scale(x) : Scaled.Plain(x);
    }

    private Node Summed(Reduce sum, Scaled terms)
    {
        Node? Outside(Node scale)
        {
            var source = scale is Gather read && read.Indexes.AsSpan().SequenceEqual(sum.By) ? scale.Operands[0] : scale;
            var isAlongTargets = ReferenceEquals(source, scale) && scale.Shape.Overlaps(Index.TargetsOf(sum.By));
            return source.Shape.Overlaps(sum.Over) || isAlongTargets ? null : source;
        }

        var inside = terms with { Coefficient = 1, Scales = Array.FindAll(terms.Scales, scale => Outside(scale) is null) };
        var total = Reduce.Sum(Elementwise.Broadcast(algebra.Whole(inside), sum.Over), sum.Over, sum.By);
        var outside = terms.Scales.Select(Outside).OfType<Node>().ToArray();
        var result = outside.Aggregate((Node)terms.Coefficient, (product, scale) => product * scale) * total;

        // A sum of nothing is 0, even if its factor is NaN.
        var mayBeEmpty = terms.IsMasked || sum.By is not ([] or [{ Covers: true }]);
        return Elementwise.Broadcast(mayBeEmpty && outside.Length > 0 ? Branch.Instance.Of(total, result, 0) : result, sum.Shape);
    }
}
