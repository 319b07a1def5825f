using static Modeling.Algebra;

namespace Modeling;

/// <summary>Arithmetic at the edges of a distribution's support, where 0 log 0 is 0.</summary>
internal static class Edges
{
    /// <summary>2^52: every larger double is whole, and adding it to a smaller one rounds that to a whole number.</summary>
    private const double FirstWithoutFraction = 4503599627370496;

    /// <summary>The probability of a smaller logarithm underflows to 0.</summary>
    private const double LogOfNothing = -750;

    private static readonly Compound Quotient = new(
        "Quotient",
        (count, x) => Where(count, count / x, 0),
        (_, x) => 1 / x,
        (count, x) => -Over(Over(count, x), x));

    private static readonly Compound WholePart = Slopes.None("Floor", x =>
    {
        var nearest = x[0] + FirstWithoutFraction - FirstWithoutFraction;
        return Where(x[0] < FirstWithoutFraction, nearest - (nearest > x[0]), x[0]);
    });

    /// <summary>count times a logarithm, and 0 for 0 log 0.</summary>
    public static Node Times(Node count, Node log) => count.IsDataOnly
        ? Where(count, count * log, 0)
        : Where(!count & (log == double.NegativeInfinity), 0, count * log);

    /// <summary>count / x, the slope of count log x, and so 0 for 0 / 0.</summary>
    public static Node Over(Node count, Node x) => Quotient.Of(count, x);

    /// <summary>The whole part of a number that is not negative.</summary>
    public static Node Floor(Node x) => WholePart.Of(x);

    public static Node IsInfinite(Node x) => Abs(x) == double.PositiveInfinity;

    /// <summary>True where x is negative or infinite.</summary>
    public static Node IsOffHalfLine(Node x) => (x < 0) + (x == double.PositiveInfinity);

    /// <summary>A value that holds for all possible parameters, and NaN where one of them is NaN.</summary>
    public static Node Given(Node value, params Node[] parameters) =>
        parameters.Aggregate(value, (known, parameter) => Where(parameter, known, known));

    /// <summary>The log density outside the support.</summary>
    public static Node Outside(params Node[] parameters) => Given(double.NegativeInfinity, parameters);

    /// <summary>log(1 - p) from log p. Where p is 0 so are the derivatives, even if those of log p are infinite.</summary>
    public static Node Complement(Node log) => Where(log < LogOfNothing, 0, Exponentials.Log1mExp.Of(log));

    /// <summary>(x - location) / scale. An infinite x does not move with the parameters.</summary>
    public static Node Standardised(Node x, Node location, Node scale) =>
        Where(IsInfinite(x), Given(Frozen.Instance.Of(x), location, scale), (x - location) * (1 / scale));
}
