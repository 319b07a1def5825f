using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// The value of log P(X &lt;= x, Y &lt;= y) for standard normals with the correlation rho, finite limits and |rho| &lt; 1.
/// After whitening, the event is a wedge whose apex is at a distance R from the origin. Following Owen, the ray from the origin
/// through the apex divides it into two parts, one for each edge. Each is computed times 2 pi exp(R² / 2), so none underflows.
/// </summary>
internal sealed class BivariateOrthant
{
    /// <summary>An apex at the origin has no direction, so it moves this far, which changes no digit.</summary>
    private const double Nudge = 1e-100;

    /// <summary>Nearer than this, the integrand's poles would spoil the rule, and a part is a difference with Owen's T.</summary>
    private const double NearApex = 2.5;

    /// <summary>The rule ends where the integrand has fallen by e^-36, or 2e-16.</summary>
    private const double LastFall = 36;

    /// <summary>Below this 1 + rho, the wedge's angle is under 0.015, and the difference of two parts loses two digits.</summary>
    private const double ThinWedge = 1e-4;

    /// <summary>The rule across a thin wedge needs its edges' offsets to differ by less than this part.</summary>
    private const double CloseEdges = 0.05;

    /// <summary>These reach 1e-14 on half of a normal curve.</summary>
    private static readonly LegendreRule AlongEdge = new(24);

    private static readonly LegendreRule AcrossWedge = new(4);

    private readonly Node rho, spread, isReflected, low, high, lowOffset, highOffset;

    public BivariateOrthant(Node x, Node y, Node rho)
    {
        // Where x + y > 0, the event is the strip -y < X <= x and the orthant of -x and -y.
        isReflected = x + y > 0;
        low = Min(Where(isReflected, -Max(x, y), Min(x, y)), -Nudge);
        high = Where(isReflected, -Min(x, y), Max(x, y));
        (this.rho, spread) = (rho, Spread(rho));
        (lowOffset, highOffset) = (-Conditional(high, low, rho), -Conditional(low, high, rho));
    }

    /// <summary>True where the apex is the likeliest point of the event. There the probability is <see cref="Scaled"/> alone.</summary>
    public Node IsCorner => !isReflected & (lowOffset >= 0);

    /// <summary>sqrt(1 - rho²)</summary>
    public static Node Spread(Node rho) => Sqrt((1 - rho) * (1 + rho));

    /// <summary>(y - rho x) / sqrt(1 - rho²), without cancellation where rho is near 1 or -1.</summary>
    public static Node Conditional(Node y, Node x, Node rho)
    {
        var nearest = (rho > 0.5) - (rho < -0.5);
        return (y - nearest * x + (nearest - rho) * x) / Spread(rho);
    }

    public Node LogProbability()
    {
        var atCorner = Log(Scaled()) - 0.5 * (Square(low) + Square(lowOffset)) - 2 * NormalTails.LogSqrtTwoPi;

        // Where the lower limit's edge passes the origin, its part is the half plane less the part on the other side.
        var overHalfPlane = NormalTails.Pdf.Of(lowOffset) * NormalTails.LogCdf(1).Of(low);
        var pastOrigin = NormalTails.LogCdf(0).Of(low) + Log1p((HighPart() - Part(-low, -lowOffset)) * overHalfPlane);
        var orthant = Where(IsThin() | (lowOffset >= 0), atCorner, pastOrigin);

        var strip = NormalIntervals.Between(low, -high, -high - low);
        return Where(isReflected, Max(strip, orthant) + Log1p(Exp(-Abs(strip - orthant))), orthant);
    }

    /// <summary>The probability times 2 pi exp(R² / 2).</summary>
    public Node Scaled() => Where(IsThin(), Thin(), Part(-low, lowOffset) + HighPart());

    // The part beyond the apex between the ray and an edge, where the edge passes at `distance` from the origin, and the apex lies
    // `offset` along it: the integral of exp((offset² - z²) / 2) distance / (distance² + z²) from z = offset on.
    private static Node Part(Node distance, Node signedOffset)
    {
        var offset = Abs(signedOffset);
        var isNear = Square(distance) + Square(offset) < NearApex * NearApex;
        var (shorter, longer) = (Min(distance, offset), Max(distance, offset));
        var pole = Where(isNear, longer, distance);
        var from = Where(isNear, 0, offset);
        var length = Where(isNear, shorter, 2 * LastFall / (offset + Sqrt(Square(offset) + 2 * LastFall)));

        var step = length * AlongEdge.Nodes;
        var integral = length * pole * AlongEdge.Mean(Exp(-step * (from + 0.5 * step)) / (Square(pole) + Square(from + step)));

        // Near the origin that is Owen's T(longer, shorter / longer), and the part follows from its sums with normal tails.
        var isSteep = offset > distance;
        var tail = Math.Sqrt(Math.PI / 2) / NormalTails.LogCdf(1).Of(-longer);
        var steep = integral - tail * NormalTails.Erf.Of(distance * Math.Sqrt(0.5));
        return Where(isNear, Exp(0.5 * Square(shorter)) * Where(isSteep, steep, tail - integral), integral);
    }

    private Node HighPart() => Where(high < 0, 1, -1) * Part(Abs(high), highOffset);

    private Node IsThin() => (1 + rho < ThinWedge) & (Abs(highOffset - lowOffset) < CloseEdges * (1 + Abs(lowOffset)));

    // A ray from the apex with the offset c holds 1 - c Phi(-c) / phi(c) for each unit of angle. The rays run through a chord's points.
    private Node Thin()
    {
        var t = AcrossWedge.Nodes;
        var squaredLength = 1 - 2 * t * (1 - t) * (1 + rho);
        var offset = (lowOffset + t * (highOffset - lowOffset)) / Sqrt(squaredLength);
        var ray = -NormalTails.LogCdf(2).Of(-offset) / Square(NormalTails.LogCdf(1).Of(-offset));
        return spread * AcrossWedge.Mean(ray / squaredLength);
    }
}
