namespace Modeling;

/// <summary>The values a parameter may take. Closed ends may bind; open ends are never reached. Either end may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper, bool Open)
{
    public static Interval Unbounded => new(double.NegativeInfinity, double.PositiveInfinity, false);
}
