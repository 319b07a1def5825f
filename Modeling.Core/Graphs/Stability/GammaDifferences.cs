using static Modeling.Spellings;

namespace Modeling;

/// <summary>
/// Finds LogGamma(a + d) and -LogGamma(a) among the terms of a sum, where a varies and d is data. As a grows, each is huge and their
/// sum is not: so it is in Student's t, the negative binomial and the beta-binomial.
/// </summary>
internal static class GammaDifferences
{
    /// <summary>More operations than a density has. A longer sum is searched in part, which keeps the cost in proportion.</summary>
    private const int MostOpened = 64;

    /// <summary>A pair is complete as soon as its second term is added, perhaps in a small bracket of this depth.</summary>
    private const int NewestDepth = 2;

    /// <summary>The sum first + sign * second, with one such pair made a single term; null if it has none.</summary>
    public static Node? In(Node first, Node second, int sign)
    {
        if (!HoldsLogGamma(first, NewestDepth) && !HoldsLogGamma(second, NewestDepth))
            return null;
        var terms = new LinearForm().With(first, 1).With(second, sign);
        var gammas = terms.Parts.Where(term => ArgumentOf(term.Key) is not null).ToArray();
        var pairs =
            from one in gammas
            from other in gammas
            where one.Value == -other.Value
            let step = new LinearForm().With(ArgumentOf(one.Key)!, 1).With(ArgumentOf(other.Key)!, -1)
            where step.IsDataOnly && step.IsMostlyPositive
            select (one, other, step);
        foreach (var (one, other, step) in pairs)
        {
            var rising = GammaFunctions.LogRising(ArgumentOf(other.Key)!, step.Sum());
            return terms.With(one.Key, -one.Value).With(other.Key, -other.Value).Sum() + one.Value * rising;
        }
        return null;
    }

    private static Node? ArgumentOf(Node term) => term.IsDataOnly ? null : Inside(term, GammaFunctions.LogGamma(0));

    private static bool HoldsLogGamma(Node x, int depth) => ArgumentOf(x) is not null
        || (depth > 0 && x is Elementwise { Operation: Addition or Subtraction or Negation or Multiplication }
            && Array.Exists(x.Operands, operand => HoldsLogGamma(operand, depth - 1)));

    /// <summary>A constant, plus multiples of some nodes.</summary>
    private sealed class LinearForm
    {
        private readonly OrderedDictionary<Node, double> multiples = [];
        private double constant;
        private int opened;

        public IEnumerable<KeyValuePair<Node, double>> Parts => multiples.Where(term => term.Value != 0);

        public bool IsDataOnly => Parts.All(term => term.Key.IsDataOnly);

        /// <summary>Tells a step from its opposite, so that the larger argument is the one that gains it, as a rule.</summary>
        public bool IsMostlyPositive => Parts.Select(term => term.Value).Append(constant).First() > 0;

        /// <summary>Adds a multiple of a node.</summary>
        public LinearForm With(Node x, double multiple)
        {
            if (x is Constant { Value: var value })
                constant += multiple * value;
            else if (x is not Elementwise own || opened++ >= MostOpened || !Opens(own.Operation, x.Operands, multiple))
                multiples[x] = multiples.GetValueOrDefault(x) + multiple;
            return this;
        }

        public Node Sum() => Parts.Aggregate((Node)constant, (sum, term) => sum + term.Value * term.Key);

        // The second operand comes first, since in a long sum it holds the newest terms.
        private bool Opens(Operation operation, Node[] x, double multiple) => (operation, x) switch
        {
            (Addition, _) => With(x[1], multiple).With(x[0], multiple),
            (Subtraction, _) => With(x[1], -multiple).With(x[0], multiple),
            (Negation, _) => With(x[0], -multiple),
            (Multiplication, [Constant { Value: var c }, var other]) when double.IsNormal(c) => With(other, multiple * c),
            (Multiplication, [var other, Constant { Value: var c }]) when double.IsNormal(c) => With(other, multiple * c),
            (Division, [var other, Constant { Value: var c }]) when double.IsNormal(c) => With(other, multiple / c),
            _ => null,
        } is not null;
    }
}
