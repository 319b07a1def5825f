using static Modeling.Algebra;
using static Modeling.Spellings;

namespace Modeling;

/// <summary>
/// Writes an expression as a factor times exp(exponent), so that its logarithm can be taken although the exponential would overflow or
/// vanish. Products add their exponents, and sums take the largest one out. Whatever is not understood stays in the factor.
/// </summary>
internal sealed class Exponents
{
    /// <summary>Room for a mixture of a hundred classes. It keeps a long recursion's cost in proportion, and the stack short.</summary>
    private const int MostVisited = 1000;

    /// <summary>A factor between 1e-30 and 1e30 can be raised to this power without overflow.</summary>
    private const double MildPower = 10;

    private int visited;

    /// <summary>Where a part stands. The further in, the less is taken apart, since each term costs one more exponential.</summary>
    private enum Place
    {
        /// <summary>In no sum.</summary>
        Alone,

        /// <summary>In a term of a + b.</summary>
        InPair,

        /// <summary>In a term of a sum along an axis. Probabilities stay whole there, since they cannot overflow.</summary>
        AlongAxis,
    }

    /// <summary>log(x) by way of its exponent; null if it has none.</summary>
    public static Node? LogOf(Node x) =>
        new Exponents().Of(x, Place.Alone, opensSums: true) is { Exponent: { } exponent } parts ? Log(parts.Factor) + exponent : null;

    /// <summary>True for a sum with exponentials among its terms, also where it is indexed or raised to a power.</summary>
    public static bool IsSumOfThem(Node x) => OfSumOfThem(x) is not null;

    /// <summary>An exponential over a sum of them, with the largest exponent taken out of both; null for any other quotient.</summary>
    public static Node? ShareOf(Node part, Node whole)
    {
        if (OfSumOfThem(whole) is not { Exponent: { } shift } below)
            return null;
        var above = new Exponents().Of(part, Place.AlongAxis, opensSums: true);
        if (above.Exponent is null)
            return null;

        // A share of two stays a / (a + b), so that its logarithm keeps its digits near 1.
        var (terms, shifted) = (OperandsOf(whole, Addition.Instance), OperandsOf(below.Factor, Addition.Instance));
        var at = shifted.Length == 0 || Array.Exists(terms, IsSum) ? -1 : Array.IndexOf(terms, part);
        var share = (at < 0 ? above.Over(shift) : shifted[at]) / below.Factor;

        // z / (1 + z) is 1 at an infinite z, and what is not available has no share even of an empty set.
        if (Beside(terms, part.Equals) is Constant)
            share = Where(Abs(above.Factor) + above.Exponent == double.PositiveInfinity, 1, share);
        return above.Live is null ? share : Where(above.Live, share, 0);
    }

    private static Parts? OfSumOfThem(Node x)
    {
        if (!IsSum(x is Gather or Elementwise { Operation: RealPower } ? x.Operands[0] : x))
            return null;
        return new Exponents().Of(x, Place.AlongAxis, opensSums: true) is { Exponent: not null } parts ? parts : null;
    }

    private static bool IsSum(Node x) => x is Reduce or Elementwise { Operation: Addition or Subtraction };

    private Parts Of(Node x, Place place, bool opensSums)
    {
        var parts = visited++ >= MostVisited || (IsSum(x) && !opensSums) ? null : x switch
        {
            Reduce { IsMax: false } sum => OfSum(sum),
            Gather read => Of(x.Operands[0], place, opensSums).Map(part => Gather.Of(part, read.Indexes)),
            Elementwise { Operation: Addition or Subtraction } => OfPairs(x, place),
            Elementwise { Operation: Multiplication } => OfProduct(x.Operands[0], x.Operands[1], place, opensSums),
            Elementwise { Operation: Division } => OfQuotient(x.Operands[0], x.Operands[1], place, opensSums),
            Elementwise { Operation: Branch } => OfBranches(x.Operands, place, opensSums),
            Elementwise { Operation: RealPower } => OfPower(x.Operands[0], x.Operands[1], place, opensSums),
            Elementwise { Operation: SquareRoot } => OfPower(x.Operands[0], 0.5, place, opensSums),
            Elementwise { Operation: WholePower whole } => OfPower(x.Operands[0], whole.Exponent, place, opensSums),
            Elementwise { Operation: var f } => OfFunction(f, x.Operands, place),
            _ => null,
        };
        return parts?.Exponent is null ? new(x, null, Live: x.IsDataOnly && x is not Constant { Value: not 0 } ? x : null) : parts;
    }

    private static Parts? OfFunction(Operation f, Node[] x, Place place)
    {
        if (f is NaturalExponential || ((f == Exponentials.Shifted || f == Exponentials.ShiftedInPair) && place == Place.Alone))
            return new(1, x[0]);
        if (f == NormalTails.Pdf)
            return new(1, NormalTails.LogPdf(x[0]));
        if (place == Place.AlongAxis)
            return null;
        if (f == Exponentials.Logistic)
            return new(1, LogLogistic(x[0]));
        if (f == NormalTails.Cdf)
            return new(1, NormalTails.LogCdf(0).Of(x[0]));
        if (f == NormalTails.Erfc)
            return new(2, NormalTails.LogCdf(0).Of(-Math.Sqrt(2) * x[0]));

        // An empty interval has no logarithm, and in a sum it needs none.
        if (place != Place.Alone || (f != Intervals.NormalMass && f != Intervals.LogisticMass))
            return null;
        var (low, high) = (Min(x[0], x[1]), Max(x[0], x[1]));
        return new(Where(x[0] <= x[1], 1, -1), f == Intervals.NormalMass ? Intervals.Normal(low, high) : Intervals.Logistic(low, high));
    }

    // A sum within a term is opened only under weights that are data. Otherwise each step of a filter would repeat the steps before it.
    private Parts OfProduct(Node a, Node b, Place place, bool opensSums)
    {
        var first = Of(a, place, opensSums && (place == Place.Alone || b.IsDataOnly));
        var second = Of(b, place, opensSums && (place == Place.Alone || a.IsDataOnly));
        var exponent = second.Exponent is null ? first.Exponent : (first.Exponent ?? 0) + second.Exponent;
        return new(first.Factor * second.Factor, exponent, Both(first.Live, second.Live));
    }

    private Parts? OfQuotient(Node a, Node b, Place place, bool opensSums)
    {
        // A share of a sum is a probability.
        if (place != Place.Alone && IsSum(b) && !b.IsDataOnly)
            return null;
        var (above, below) = (Of(a, place, opensSums && (place == Place.Alone || b.IsDataOnly)), Of(b, place, place == Place.Alone));
        var exponent = below.Exponent is null ? above.Exponent : (above.Exponent ?? 0) - below.Exponent;
        return new(above.Factor / below.Factor, exponent, above.Live);
    }

    private Parts? OfPower(Node x, Node power, Place place, bool opensSums)
    {
        var parts = Of(x, place, opensSums);
        var isMild = power is Constant { Value: >= -MildPower and <= MildPower };
        if (parts.Exponent is not null && (isMild || IsOne(parts.Factor)))
            return new(IsOne(parts.Factor) ? 1 : Pow(parts.Factor, power), power * parts.Exponent);

        // (1 + u)^c with a huge c, as in Student's density or the negative binomial's, needs all the digits of u.
        var isNearOne = !power.IsDataOnly && (BesideOne(OperandsOf(x, Addition.Instance)) ?? RestOfShare(x)) is not null;
        if (isNearOne && (place == Place.Alone || parts.Exponent is not null))
            return new(SignOfPower(parts.Factor, power), power * Where(parts.Factor < 0, Log(-x), Log(x)));

        // The factor's power could overflow although the whole does not, so it joins the exponent.
        return parts.Exponent is null ? null : new(SignOfPower(parts.Factor, power), power * (parts.Exponent + Log(Abs(parts.Factor))));
    }

    private static Node SignOfPower(Node x, Node power) => Where(x < 0, Pow(-1, power), 1);

    private Parts? OfBranches(Node[] x, Place place, bool opensSums)
    {
        var (then, otherwise) = (Of(x[1], place, opensSums), Of(x[2], place, opensSums));
        if (then.Exponent is null && otherwise.Exponent is null)
            return null;
        return new(
            IsOne(then.Factor) && IsOne(otherwise.Factor) ? 1 : Where(x[0], then.Factor, otherwise.Factor),
            Where(x[0], then.Exponent ?? 0, otherwise.Exponent ?? 0),
            then.Live is null && otherwise.Live is null ? null : Where(x[0], then.Live ?? 1, otherwise.Live ?? 1));
    }

    private Parts? OfSum(Reduce sum)
    {
        // The parts of a partitioned axis share sums, but not maxima.
        if (sum.Over.Partition() is not null && sum.Shape.Partition() is null)
            return null;
        var terms = Of(sum.Operands[0], Place.AlongAxis, opensSums: true);
        if (terms.Exponent is null)
            return null;
        var shift = FiniteOrZero(Reduce.Max(terms.Rank, sum.Over, sum.By));
        return new(Reduce.Sum(terms.Over(Gather.Of(shift, sum.By)), sum.Over, sum.By), shift);
    }

    private Parts? OfPairs(Node sum, Place place)
    {
        var terms = new List<(Parts Parts, double Sign)>();
        Collect(sum, 1);
        if (terms.TrueForAll(term => term.Parts.Exponent is null))
            return null;
        var shift = Frozen.Instance.Of(FiniteOrZero(terms.Select(term => term.Parts.Rank).Aggregate(Max)));
        var smaller = terms is [({ Live: null } a, _), ({ Live: null } b, _)]
            ? Frozen.Instance.Of(Where(a.Rank >= b.Rank, b.Rank, a.Rank) - shift)
            : null;
        Node Over(Parts term) =>
            smaller is null ? term.Over(shift) : term.Factor * Exponentials.ShiftedInPair.Of(term.Rank - shift, smaller);
        return new(terms.Aggregate((Node)0, (total, term) => total + term.Sign * Over(term.Parts)), shift);

        void Collect(Node x, double sign)
        {
            if (x is Elementwise { Operation: var operation and (Addition or Subtraction) } && visited++ < MostVisited)
            {
                Collect(x.Operands[0], sign);
                Collect(x.Operands[1], operation is Addition ? sign : -sign);
            }
            else
            {
                terms.Add((Of(x, place == Place.Alone ? Place.InPair : place, opensSums: true), sign));
            }
        }
    }

    /// <summary>factor * exp(exponent).</summary>
    /// <param name="Factor">It may have any sign.</param>
    /// <param name="Exponent">Null for none.</param>
    /// <param name="Live">0 where data make the factor 0, as for an alternative that is not available; null if they never do.</param>
    private sealed record Parts(Node Factor, Node? Exponent, Node? Live = null)
    {
        /// <summary>The exponent as it counts towards the largest in a sum.</summary>
        public Node Rank => Live is null ? Exponent ?? 0 : Where(Live, Exponent ?? 0, double.NegativeInfinity);

        public Parts? Map(Func<Node, Node> move) =>
            Exponent is null ? null : new(move(Factor), move(Exponent), Live is null ? null : move(Live));

        /// <summary>The value over exp(shift). A term that is not live may lie above the shift, and must not overflow.</summary>
        public Node Over(Node shift)
        {
            var rest = (Exponent ?? 0) - shift;
            return Factor * Exponentials.Shifted.Of(Live is null ? rest : Where(Live | (rest < 0), rest, 0));
        }
    }
}
