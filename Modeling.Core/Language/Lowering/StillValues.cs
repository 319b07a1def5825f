using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// Finds the elements at which data hold a node at zero or at infinity, whatever the parameters: a zero input, an open bracket, an empty
/// nest. The derivative there is 0, but the chain rule would multiply 0 by infinity. So such elements are frozen where they meet a
/// function that is singular at zero, or that brings infinity back. A model whose data have no such elements is left as it is.
/// </summary>
internal sealed class StillValues
{
    /// <summary>
    /// Conditions are tried on the data until they have had this many nodes in all, which takes a tenth of a second. In a long
    /// recursion each would repeat those before it. One that is not tried costs only a needless selection.
    /// </summary>
    private const int MostTried = 20_000;

    private readonly Dictionary<Node, Node> replaced = [];
    private readonly Dictionary<Node, Still> known = [];
    private readonly Dictionary<Node, bool> holds = [];
    private int tried;

    public Node Freeze(Node root) => Graph.Rewrite([root], node => !known.ContainsKey(node), Examined, replaced)[0];

    private static Node? And(Node? a, Node? b) => a is null || b is null ? null : Both(a, b);

    private static Node FrozenWhere(Node? condition, Node x) =>
        condition is null || x.IsDataOnly ? x : Where(condition, Frozen.Instance.Of(x), x);

    // A scale's logarithm, which has no axis, is finite at any point that matters.
    private static bool IsLogarithm(Node node) => node is Elementwise { Operation: var f, Shape.Length: > 0 }
        && (f is NaturalLogarithm || f == Exponentials.Log1p || f == Exponentials.Log1mExp || Spellings.OfNegatedExp(node) is not null);

    private static Still OfSum(Reduce sum, Still terms)
    {
        // One part of a partitioned axis cannot tell what a total of all the parts is.
        var isPartitioned = sum.Over.Partition() is not null;
        if (isPartitioned && sum.Shape.Partition() is null)
            return default;
        Node Count(Node condition) => Reduce.Sum(condition, sum.Over, sum.By);
        var mayBeEmpty = sum.By is [var by] && (isPartitioned || !by.Covers);
        var zero = terms.Zero is null && !mayBeEmpty ? null : !Count(!(terms.Zero ?? 0));
        return Still.Moved([terms with { Zero = null }], conditions => Count(conditions[0]) > 0) with { Zero = zero };
    }

    private Node Examined(Node node)
    {
        var x = Array.ConvertAll(node.Operands, known.GetValueOrDefault);
        if (node is Elementwise { Operation: Multiplication })
            node = ZeroTimesLog(node, x, weight: 0) ?? ZeroTimesLog(node, x, weight: 1) ?? node;
        var (result, still) = node switch
        {
            { IsDataOnly: true } => (node, DataEdges.Of(node, x)),
            Reduce { IsMax: false } sum => (node, OfSum(sum, x[0])),
            Gather read => (node, Still.Moved(x, conditions => Gather.Of(conditions[0], read.Indexes))),
            Stack stack => (node, Still.Moved(x, conditions => new Stack(stack.Along, conditions))),
            Elementwise { Operation: var f } => OfElementwise(f, node, x),
            _ => (node, default),
        };
        var isSumOfLogs = node is Elementwise { Operation: Addition or Subtraction or Negation } && x.Any(own => own.HasLogarithm);
        known[result] = still with { HasLogarithm = still.HasLogarithm || isSumOfLogs || IsLogarithm(node) };
        return result;
    }

    private (Node, Still) OfElementwise(Operation f, Node node, Still[] x) => f switch
    {
        Predicate => (node, new(Zero: !node, Infinite: null)),
        Repetition or Negation or AbsoluteValue or WholePower or Frozen => (node, x[0]),
        _ when f == LogTails.BesideOtherTail => (node, x[0]),
        Addition => (node, Still.Joined(And(x[0].Zero, x[1].Zero), x[0], x[1])),
        Subtraction => (node, Still.Joined(Either(And(x[0].Zero, x[1].Zero), BothOne(node.Operands)), x[0], x[1])),
        Multiplication => (node, Still.Joined(Either(x[0].Zero, x[1].Zero), x[0], x[1])),
        Branch => (node, Still.Moved([Pruned(x[1]), Pruned(x[2])], branches => Where(node.Operands[0], branches[0], branches[1]))),
        Division => OfQuotient(node, x[0], x[1]),
        NaturalLogarithm => OfLogarithm(node, x[0]),
        RealPower => OfPower(node, x[0], x[1]),
        _ when f == Exponentials.ShiftedInPair => OfUnary(Exponentials.Shifted, node, x[0]),
        _ when x is [var only] => OfUnary(f, node, only),
        _ => (OfSeveral(node, x), default),
    };

    private (Node, Still) OfQuotient(Node node, Still above, Still below)
    {
        // z / (1 + z) is 1 at an infinite z, as at the open end of a bracket.
        if (Spellings.RestOfShare(node) is { } rest && IfAnywhere(above.Infinite) is { } isAll)
            return (Where(isAll & !Edges.IsInfinite(rest), 1, node), new(above.Zero, Infinite: null));

        var (zero, infinite) = (IfAnywhere(below.Zero), IfAnywhere(below.Infinite));
        var still = new Still(Either(above.Zero, infinite), Either(above.Infinite, zero), Either(above.Pole, zero));
        return (FrozenWhere(Either(zero, infinite), node), still);
    }

    /// <summary>An empty nest's sum to the power lambda - 1 is no pole: each of its members, which are zero, cancels it.</summary>
    private (Node, Still) OfPower(Node node, Still raised, Still power)
    {
        var (result, still) = OfFunction(node, Either(AtEither(raised), IfAnywhere(power.Infinite)));
        var isOfNest = node.Operands is [Reduce or Gather { Operands: [Reduce, ..] }, { IsDataOnly: false }];
        return (result, isOfNest ? still : still with { Pole = still.Infinite });
    }

    private (Node, Still) OfLogarithm(Node node, Still x)
    {
        var infinite = AtEither(x);
        return (FrozenWhere(infinite, node), new(OneWhere(node.Operands[0]), infinite));
    }

    private (Node, Still) OfUnary(Operation f, Node node, Still x)
    {
        var atZero = FunctionsAtZero.Of(f);
        var (result, still) = OfFunction(node, atZero == AtZero.Unknown ? AtEither(x) : IfAnywhere(x.Infinite));
        return (result, atZero == AtZero.Zero ? still with { Zero = Either(still.Zero, x.Zero) } : still);
    }

    /// <summary>A function does not move where its argument does not. Its value there tells whether it is zero or infinite.</summary>
    private static (Node, Still) OfFunction(Node node, Node? isStill)
    {
        if (isStill is null)
            return (node, default);
        return (FrozenWhere(isStill, node), new(isStill & !node, isStill & Edges.IsInfinite(node)));
    }

    /// <summary>A function of several arguments still moves with the others, so the arguments are frozen one by one.</summary>
    private Node OfSeveral(Node node, Still[] x)
    {
        Node[] arguments = [.. node.Operands.Zip(x, (own, still) => own.IsDataOnly ? own : FrozenWhere(AtEither(still), own))];
        return arguments.SequenceEqual(node.Operands) ? node : node.With(arguments);
    }

    /// <summary>
    /// 0 log 0 is 0, as in an entropy, an outcome that was not chosen, or a regime that a dummy turns off. The logarithm of a negative
    /// number stays NaN, and so does 0 times 1 / 0.
    /// </summary>
    /// <param name="product">The product.</param>
    /// <param name="x">What is known of its factors. It is brought up to date.</param>
    /// <param name="weight">Which of the two to try as the zero.</param>
    private Node? ZeroTimesLog(Node product, Still[] x, int weight)
    {
        var (factor, other, still) = (product.Operands[weight], product.Operands[1 - weight], x[1 - weight]);
        if (x[weight].Zero is not { } zero)
            return null;
        var withoutPole = still.Pole is null ? still.Infinite : And(still.Infinite, !still.Pole);
        var infinite = product.IsDataOnly ? null : IfAnywhere(withoutPole);
        if (Either(infinite, still.HasLogarithm && zero.IsDataOnly ? !IsNaN(other) : null) is not { } isCovered)
            return null;
        var isOff = zero & isCovered;
        x[1 - weight] = still with { Infinite = And(still.Infinite, !isOff) };
        var term = Where(isOff, 0, other);
        return product.With(weight == 0 ? [factor, term] : [term, factor]);
    }

    /// <summary>Where a node is held at 1, as far as that is plain to see: exp(0), a^0 and 1^b.</summary>
    private Node? OneWhere(Node x) => x switch
    {
        Constant { Value: not 1 } => null,
        { IsDataOnly: true } => x == 1,
        Elementwise { Operation: NaturalExponential, Operands: [var a] } => known.GetValueOrDefault(a).Zero,
        Elementwise { Operation: RealPower, Operands: [var a, var b] } =>
            Either(known.GetValueOrDefault(b).Zero, a.IsDataOnly ? OneWhere(a) : null),
        _ => null,
    };

    private Node? BothOne(Node[] x) => And(OneWhere(x[0]), OneWhere(x[1]));

    private Node? AtEither(Still x) => Either(IfAnywhere(x.Zero), IfAnywhere(x.Infinite));

    private Still Pruned(Still x) => IfAnywhere(x.Infinite) is null ? x with { Infinite = null, Pole = null } : x;

    /// <summary>Null for a condition on data that never holds. The parts of a partitioned axis must all build the same graph.</summary>
    private Node? IfAnywhere(Node? condition)
    {
        if (condition is not { IsDataOnly: true })
            return condition;
        if (!holds.TryGetValue(condition, out var mayHold))
            holds[condition] = mayHold = tried > MostTried || MayHold(condition);
        return mayHold ? condition : null;
    }

    private bool MayHold(Node condition)
    {
        tried += Graph.Order([condition]).Count;
        return PartialSums.PartitionOf(condition) is not null || Where(IsNaN(condition), 0, condition).Total(condition.Shape) > 0;
    }
}
