namespace Modeling;

/// <summary>
/// Recognises a step that gains too much to be believed. Far along a parameter that is a logarithm, a formula may round to quite another
/// function, which is smooth and far lower. A real fall loses little by being refused, since shorter steps reach it too.
/// </summary>
internal static class Windfall
{
    /// <summary>A convex objective never falls by more than its slope promises, and a model with curvature seldom errs by half.</summary>
    private const double TimesPromised = 4;

    /// <summary>True when a long step has gained several times what it promised. A sum of squares cannot round to below zero.</summary>
    public static bool Is(SearchSpace space, double[] from, double[] to, double fall, double promised)
    {
        bool MovesFar(int i) => Math.Abs(to[i] - from[i]) > SearchSpace.LongestTransformedStep;
        return !space.IsSumOfSquares && fall > TimesPromised * promised && space.Coordinates.Any(MovesFar);
    }
}
