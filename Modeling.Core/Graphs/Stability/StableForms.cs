using static Modeling.Algebra;
using static Modeling.Spellings;

namespace Modeling;

/// <summary>
/// The table of textbook spellings that lose digits, each with an equal one that does not. Lowering applies it to every model from the
/// leaves up, and again to each replacement, so a rule of lowering may write a plain <see cref="Algebra.Log"/>. Equal parts are one node
/// by then. The formulas of operations, which are never differentiated, are left as they are.
/// </summary>
internal static class StableForms
{
    /// <summary>For each operation, the first row that matches is used.</summary>
    public static readonly Rewrite[] Table =
    [
        new("1 / (1 + Exp(x))", Division.Instance, LogisticQuotient),
        new("Exp(x) / Sum(Exp(x))", Division.Instance, x => Exponents.ShareOf(x[0], x[1])),
        new("Pdf(x) / Cdf(x)", Division.Instance, MillsRatio),
        new("(Pow(y, a) - 1) / a", Division.Instance, BoxCoxOfPower),
        new("(Exp(a * x) - 1) / a", Division.Instance, BoxCoxOfExponential),

        new("a - (-b)", Subtraction.Instance, x => Inside(x[1], Negation.Instance) is { } b ? x[0] + b : null),
        new("1 - (1 - x)", Subtraction.Instance, x => IsOne(x[0]) ? OneMinus(x[1]) : null),
        new("1 - a / (a + b)", Subtraction.Instance, x => IsOne(x[0]) && RestOfShare(x[1]) is { } rest ? rest / x[1].Operands[1] : null),
        new("Exp(x) - 1", Subtraction.Instance, x => IsOne(x[1]) && Inside(x[0], NaturalExponential.Instance) is { } u ? Expm1(u) : null),
        new("1 - Gamma.Cdf(x)", Subtraction.Instance, x => IsOne(x[0]) ? OtherTail(x[1]) : null),
        new("1 - Exp(x)", Subtraction.Instance, x => IsOne(x[0]) && Inside(x[1], NaturalExponential.Instance) is { } u ? -Expm1(u) : null),
        new("1 - Erf(x)", Subtraction.Instance, x => IsOne(x[0]) && Inside(x[1], NormalTails.Erf) is { } u ? NormalTails.Erfc.Of(u) : null),
        new("1 - Logistic(x)", Subtraction.Instance, x => IsOne(x[0]) ? Complement(x[1], Exponentials.Logistic) : null),
        new("1 - Cdf(x)", Subtraction.Instance, x => IsOne(x[0]) ? Complement(x[1], NormalTails.Cdf) : null),
        new("Logistic(b) - Logistic(a)", Subtraction.Instance, x => Between(x, Exponentials.Logistic, Intervals.LogisticMass)),
        new("Cdf(b) - Cdf(a)", Subtraction.Instance, x => Between(x, NormalTails.Cdf, Intervals.NormalMass)),
        new("LogGamma(a + d) - LogGamma(a)", Subtraction.Instance, x => GammaDifferences.In(x[0], x[1], sign: -1)),

        new("1 + (Exp(x) - 1)", Addition.Instance, x => Inside(BesideOne(x), Exponentials.Expm1) is { } u ? Exp(u) : null),
        new("1 + Erf(x)", Addition.Instance, x => Inside(BesideOne(x), NormalTails.Erf) is { } u ? NormalTails.Erfc.Of(-u) : null),
        new("-LogGamma(a) + LogGamma(a + d)", Addition.Instance, x => GammaDifferences.In(x[0], x[1], sign: 1)),

        new("x * Pdf(x)", Multiplication.Instance, TimesItsDensity),

        new("Log(Logistic(b) - Logistic(a))", NaturalLogarithm.Instance, x => OfEnds(x[0], Intervals.LogisticMass, Intervals.Logistic)),
        new("Log(Cdf(b) - Cdf(a))", NaturalLogarithm.Instance, x => OfEnds(x[0], Intervals.NormalMass, Intervals.Normal)),
        new("Log(1 - Exp(x))", NaturalLogarithm.Instance, x => LogOfOneMinusExp(x[0])),
        new("Log(Exp(b) - Exp(a))", NaturalLogarithm.Instance, x => LogOfExpMinusExp(x[0])),
        new("Log(a / (a + b))", NaturalLogarithm.Instance, x => LogOfShare(x[0])),
        new("Log(1 + x)", NaturalLogarithm.Instance, x => LogOfOnePlus(x[0])),
        new("Log(1 - x)", NaturalLogarithm.Instance, x => OneMinus(x[0]) is { } u && !Exponents.IsSumOfThem(u) ? Log1p(-u) : null),
        new("Log of products and sums of Exp, Logistic, Cdf and Pdf", NaturalLogarithm.Instance, x => Exponents.LogOf(x[0])),

        new("Log1p(Exp(x))", Exponentials.Log1p, x => Inside(x[0], NaturalExponential.Instance) is { } u ? Softplus(u) : null),
        new("Log1p(-p)", Exponentials.Log1p, x => Inside(x[0], Negation.Instance) is { } p && HasComplement(p) ? Log(1 - p) : null),
    ];

    private static readonly ILookup<Operation, Rewrite> ByOperation = Table.ToLookup(row => row.Operation);

    /// <summary>What to put in a node's place; null to keep it.</summary>
    public static Node? Replace(Node node)
    {
        if (node is not Elementwise { Operation: var operation })
            return null;
        foreach (var row in ByOperation[operation])
        {
            if (row.Apply(node.Operands) is { } stable)
                return Elementwise.Broadcast(stable, node.Shape);
        }
        return null;
    }

    // c / (1 + e^u) = c Logistic(-u), and c e^u / (1 + e^u) = c Logistic(u).
    private static Node? LogisticQuotient(Node[] x)
    {
        var odds = BesideOne(OperandsOf(x[1], Addition.Instance));
        if (Inside(odds, NaturalExponential.Instance) is not { } index)
            return null;
        return Cofactor(x[0], odds!.Equals) is { } rest ? rest * Logistic(index) : x[0] * Logistic(-index);
    }

    // The density is even, so this is also the hazard, Pdf(x) / Cdf(-x).
    private static Node? MillsRatio(Node[] x)
    {
        if (Inside(x[1], NormalTails.Cdf) is not { } index)
            return null;
        var unsigned = Inside(index, Negation.Instance) ?? index;
        bool IsItsDensity(Node factor) =>
            Inside(factor, NormalTails.Pdf) is { } own && unsigned.Equals(Inside(own, Negation.Instance) ?? own);
        return Cofactor(x[0], IsItsDensity) is { } rest ? rest * NormalTails.LogCdf(1).Of(index) : null;
    }

    // A negative base has a power only for a whole exponent, which is far from the limit at 0.
    private static Node? BoxCoxOfPower(Node[] x) =>
        x[1] is not Constant
        && OperandsOf(x[0], Subtraction.Instance) is [var power, Constant { Value: 1 }]
        && OperandsOf(power, RealPower.Instance) is [var y, var lambda]
        && ReferenceEquals(lambda, x[1])
            ? Where(y < 0, x[0] * (1 / lambda), BoxCoxTransform.OfLog(Log(y), lambda))
            : null;

    // The negated case is (1 - exp(-a x)) / a, as in an annuity or under constant absolute risk aversion.
    private static Node? BoxCoxOfExponential(Node[] x)
    {
        var negated = Inside(x[0], Negation.Instance);
        var exponent = x[1] is Constant ? null : Inside(negated ?? x[0], Exponentials.Expm1);
        if (exponent is null || Cofactor(exponent, x[1].Equals) is not { } rest)
            return null;
        var transform = BoxCoxTransform.OfLog(rest, x[1]);
        return negated is null ? transform : -transform;
    }

    // This is 0 at an infinite x, as at the open end of a truncated distribution.
    private static Node? TimesItsDensity(Node[] x)
    {
        var at = Array.FindIndex(x, factor => Inside(factor, NormalTails.Pdf) is { } own && x.Contains(own));
        return at < 0 ? null : Where(x[at], x[1 - at], 0) * x[at];
    }

    private static Node? Complement(Node p, Operation cdf) => QuantileOf(p, cdf) is { } x ? cdf.Of(-x) : null;

    private static Node? OtherTail(Node p) =>
        OperandsOf(Inside(p, NaturalExponential.Instance), LogTails.BesideOtherTail) is [var own, var other]
            ? new LogTails(other, own).Cdf
            : null;

    private static bool HasComplement(Node p) =>
        p is Elementwise { Operation: var own } && (own == Exponentials.Logistic || own == NormalTails.Cdf || own is NaturalExponential);

    private static Node? Between(Node[] x, Operation cdf, Operation mass) =>
        QuantileOf(x[0], cdf) is { } high && QuantileOf(x[1], cdf) is { } low ? mass.Of(low, high) : null;

    private static Node? OfEnds(Node x, Operation mass, Func<Node, Node, Node> log) =>
        OperandsOf(x, mass) is [var low, var high] ? log(low, high) : null;

    // In the complementary log-log, 1 - exp(-e^z), the inner exponential may overflow or vanish too.
    private static Node? LogOfOneMinusExp(Node x)
    {
        if (Inside(Inside(x, Negation.Instance), Exponentials.Expm1) is not { } u)
            return null;
        return OfNegatedExp(u) is { } z ? ExtremeTails.At(z).Lower : Exponentials.Log1mExp.Of(u);
    }

    // A difference of two Expm1 is the same. With b = -infinity the exponents' difference would be NaN, although both terms are 0.
    private static Node? LogOfExpMinusExp(Node x) =>
        OperandsOf(x, Subtraction.Instance) is [Elementwise { Operation: var f, Operands: [var b] }, var second]
        && (f is NaturalExponential || f == Exponentials.Expm1)
        && Inside(second, f) is { } a
            ? b + Exponentials.Log1mExp.Of(a - Where(b == double.NegativeInfinity, 0, b))
            : null;

    // A small exponential may vanish beside the other, and its exponent then gives the logarithm.
    private static Node? LogOfShare(Node x)
    {
        if (RestOfShare(x) is not { } rest)
            return null;
        var own = x.Operands[0];
        var nearOne = -Log1p(rest / own);
        if (Exponents.LogOf(own) is not { } log)
            return nearOne;
        return Where((own < 0) | (Abs(rest) < own), nearOne, log - Log(x.Operands[1]));
    }

    private static Node? LogOfOnePlus(Node x) =>
        BesideOne(OperandsOf(x, Addition.Instance)) is { } u && !Exponents.IsSumOfThem(u) ? Log1p(u) : null;
}

/// <summary>One row of <see cref="StableForms.Table"/>.</summary>
/// <param name="Spelling">What it replaces, as a user would write it.</param>
/// <param name="Operation">The outermost operation of that spelling.</param>
/// <param name="Apply">Gives the replacement from that operation's operands, or null if they are spelt otherwise.</param>
internal sealed record Rewrite(string Spelling, Operation Operation, Func<Node[], Node?> Apply);
