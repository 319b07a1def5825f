namespace Modeling;

/// <summary>
/// Where a parameter may lie. An open constraint is optimised through a transform and is never reached; a closed bound may bind.
/// Estimates and errors are in natural units either way.
/// </summary>
public sealed record Constraint
{
    private Constraint(double lower, double upper, bool isOpen)
    {
        if (!(lower < upper))
            throw new ModelingException(
                $"A constraint needs its lower limit, {Wording.Number(lower)}, below its upper, {Wording.Number(upper)}.");
        (Lower, Upper, IsOpen) = (lower, upper, isOpen);
    }

    /// <summary>Any real number.</summary>
    public static Constraint None { get; } = Bounded(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Open: x &gt; 0.</summary>
    public static Constraint Positive { get; } = Between(0, double.PositiveInfinity);

    /// <summary>The lower limit, or negative infinity.</summary>
    public double Lower { get; }

    /// <summary>The upper limit, or infinity.</summary>
    public double Upper { get; }

    /// <summary>True when the limits themselves are excluded.</summary>
    public bool IsOpen { get; }

    /// <summary>0 where that is allowed; otherwise a point well inside.</summary>
    internal double DefaultStart =>
        Allows(0) ? 0 : double.IsInfinity(Upper) ? Lower + 1 : double.IsInfinity(Lower) ? Upper - 1 : (Lower + Upper) / 2;

    /// <summary>Open: low &lt; x &lt; high. One limit may be infinite.</summary>
    public static Constraint Between(double low, double high) => new(low, high, double.IsFinite(low) || double.IsFinite(high));

    /// <summary>Closed: low &lt;= x &lt;= high.</summary>
    public static Constraint Bounded(double low, double high) => new(low, high, isOpen: false);

    /// <summary>Closed: x &gt;= low.</summary>
    public static Constraint AtLeast(double low) => Bounded(low, double.PositiveInfinity);

    /// <summary>Closed: x &lt;= high.</summary>
    public static Constraint AtMost(double high) => Bounded(double.NegativeInfinity, high);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{(IsOpen || double.IsInfinity(Lower) ? '(' : '[')}{Wording.Number(Lower)}, " +
        $"{Wording.Number(Upper)}{(IsOpen || double.IsInfinity(Upper) ? ')' : ']')}";

    internal double DistanceToLimit(double x) => Math.Min(x - Lower, Upper - x);

    /// <summary>x plus a move, or else minus it, or else x itself: the first that is allowed.</summary>
    internal double Beside(double x, double move) => Allows(x + move) ? x + move : Allows(x - move) ? x - move : x;

    internal bool Allows(double x) => double.IsFinite(x) && (IsOpen ? Lower < x && x < Upper : Lower <= x && x <= Upper);
}
