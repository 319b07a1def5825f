using static Modeling.Algebra;

namespace Modeling;

/// <summary>The extreme value distribution of minima, whose upper tail is exp(-e^z). It is that of the logarithm of a Weibull.</summary>
internal static class ExtremeTails
{
    /// <summary>Below this z, the hazard u = e^z is under 0.14, and a series in it takes over.</summary>
    private const double SeriesReach = -2;

    /// <summary>log(sinh(u / 2) / (u / 2)) / u² in u²: B_2j / (2j (2j)!). Five terms reach 1e-20.</summary>
    private static readonly double[] Series = [1 / 24.0, -1 / 2880.0, 1 / 181440.0, -1 / 9676800.0, 1 / 479001600.0];

    public static LogTails At(Node z)
    {
        var hazard = Exp(z);
        var small = z - 0.5 * hazard + Square(hazard) * Polynomial.At(Square(hazard), Series);
        return new(Where(z < SeriesReach, small, Edges.Complement(-hazard)), -hazard);
    }

    /// <summary>The log probability of an interval: that of passing its start, times that of failing within it.</summary>
    /// <param name="low">Its lower end.</param>
    /// <param name="high">Its upper end.</param>
    /// <param name="width">high - low, which the caller may know to more digits.</param>
    public static Node Between(Node low, Node high, Node width)
    {
        var passing = Where(low == double.NegativeInfinity, 0, -Exp(low));
        var failing = Where(high == double.PositiveInfinity, 0, At(high + Edges.Complement(-width)).Lower);
        return Where(width, passing + failing, Edges.Outside(low));
    }
}
