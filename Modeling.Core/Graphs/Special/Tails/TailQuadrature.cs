using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// One tail of the distribution of <see cref="IncompleteBeta"/>, divided by the density of log x at its start. That density is
/// log-concave: at a distance s in log x it has fallen by the factor exp(-Fall(s)), with a convex Fall. The nodes count as
/// constants, so each derivative of the rule is the same rule for the derivative of the integrand.
/// </summary>
/// <param name="a">The first shape.</param>
/// <param name="x">Where the tail starts.</param>
/// <param name="alpha">The reciprocal of the second shape.</param>
/// <param name="isUpper">Which tail it is.</param>
internal sealed class TailQuadrature(Node a, Node x, Node alpha, Node isUpper)
{
    /// <summary>The rule ends where the density has fallen by e^-40, or 4e-18.</summary>
    private const double LastFall = 40;

    /// <summary>This far past its bend, the log density is a straight line to the last digit.</summary>
    private const double Straight = 40;

    /// <summary>Nodes are evenly dense within about this distance of the bend, and thin out beyond it.</summary>
    private const double BendWidth = 2;

    /// <summary>These place the end within a hundredth of its first bound, so that few nodes are wasted.</summary>
    private const int Bisections = 7;

    /// <summary>Within this distance, the terms of the fall that are linear in s are cancelled on paper.</summary>
    private const double ShortDistance = 0.25;

    /// <summary>Tiny shapes give a long plateau that ends in a cliff, and need this many nodes for 13 digits.</summary>
    private static readonly LegendreRule Rule = new(56);

    private static readonly Compound Span = Slopes.None("Span", x => new TailQuadrature(x[0], x[1], x[2], x[3]).FindSpan());

    private static readonly Enclosed Logarithm = new("LogTail", x => Log(new TailQuadrature(x[0], x[1], x[2], x[3]).Integral()));

    private Node Direction => Where(isUpper, 1, -1);

    // How far the start is past the bend, where the log density turns from the slope a to the slope -1 / alpha.
    private Node PastBend => Frozen.Instance.Of(Direction * (Log(x) + Log1p(alpha) - Log1p(a)));

    public Node LogIntegral() => Logarithm.Of(a, x, alpha, isUpper);

    private Node Integral()
    {
        var span = Span.Of(a, x, alpha, isUpper);
        var (distance, speed) = Place(span * Rule.Nodes);
        var straightRest = Exp(-Fall(Place(span).Distance)) * Where(isUpper, alpha, 1 / a);
        return span * Rule.Mean(speed * Exp(-Fall(distance))) + straightRest;
    }

    // The position past the bend is BendWidth sinh(v), so a step v gives the distance ahead (e^v - 1) + behind (1 - e^-v).
    private (Node Ahead, Node Behind) Stretches()
    {
        var radius = Sqrt(Square(PastBend) + BendWidth * BendWidth);
        return (0.5 * (radius + PastBend), 0.5 * (radius - PastBend));
    }

    private (Node Distance, Node Speed) Place(Node step)
    {
        var (ahead, behind) = Stretches();
        var growth = Expm1(step);
        var shrunk = behind / (1 + growth);
        return (growth * (ahead + shrunk), ahead * (1 + growth) + shrunk);
    }

    // The inverse of Place, from a quadratic in the growth.
    private Node StepTo(Node distance)
    {
        var (ahead, behind) = Stretches();
        var linear = ahead + behind - distance;
        return Log1p(2 * distance / (linear + Sqrt(Square(linear) + 4 * ahead * distance)));
    }

    // With b = 1 / alpha and p = alpha x / (1 + alpha x), the fall is (a + b) log(1 + p (e^s - 1)) - a s on the way up.
    // Where p exceeds 1/2, its mirror image in b, 1 - p and -s keeps more digits.
    private Node Fall(Node distance)
    {
        var isMirrored = alpha is Constant { Value: 0 } ? 0 : alpha * x > 1;
        var sign = Where(isMirrored, -1, 1);
        var total = Where(isMirrored, a + 1 / alpha, 1 + alpha * a);
        var weight = Where(isMirrored, 1 / (1 + alpha * x), Dispersed.Damped(x, alpha));
        var dispersion = Where(isMirrored, 1, alpha);

        var s = sign * Direction * distance;
        var growth = Expm1(s);
        var plain = total * Dispersed.Log1pOver(weight * growth, dispersion) - Where(isMirrored, 1 / alpha, a) * s;

        var share = dispersion * (weight * growth);
        var bend = Where(dispersion, LogRemainders.PastLinear(share, Log1p(share)) / dispersion, 0);
        var near = total * (bend - weight * LogRemainders.PastLinear(growth, s)) - sign * Dispersed.Gap(a, x, alpha) * s;
        return Slopes.Refined(Where(distance < ShortDistance, near, plain), plain);
    }

    // The step at which the fall reaches its last, or the log density is straight.
    private Node FindSpan()
    {
        // The curvature shrinks no faster than e^-s, so the fall is at least slope s + curvature s² / (2 + s).
        var slope = -Direction * Dispersed.Gap(a, x, alpha);
        var curvature = (1 + alpha * a) / (1 + alpha * x) * Dispersed.Damped(x, alpha);
        var byCurvature = Sqrt(2 * LastFall / curvature) + LastFall / curvature;
        var bySlope = Where(slope, LastFall / slope, double.PositiveInfinity);
        var fallen = Where(slope < 0, double.PositiveInfinity, Min(bySlope, byCurvature));

        var span = StepTo(Min(fallen, Straight + Max(-PastBend, 0)));
        var cut = span;
        for (var i = 0; i < Bisections; i++)
        {
            cut *= 0.5;
            span = Where(Fall(Place(span - cut).Distance) > LastFall, span - cut, span);
        }
        return span;
    }
}
