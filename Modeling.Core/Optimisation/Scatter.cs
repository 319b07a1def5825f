namespace Modeling;

/// <summary>Measures the objective's rounding noise at a point, from its values along a short line (after Moré and Wild).</summary>
internal static class Scatter
{
    /// <summary>
    /// This share of each coordinate redraws the rounding errors, while a smooth objective stays a parabola to every digit.
    /// </summary>
    private const double Spacing = 1e-7;

    /// <summary>These give five differences, which is enough for the noise's order of magnitude.</summary>
    private const int Points = 8;

    /// <summary>
    /// A real change is this multiple of the noise. The margin is wide, as errors that all rows share bias more than they vary.
    /// </summary>
    private const double RealChange = 100;

    /// <summary>Third differences remove the slope and the curvature. They multiply the variance of independent errors by 20.</summary>
    private static readonly double[] ThirdDifference = [1, -3, 3, -1];

    /// <summary>True when a change in the objective, found at a point, is no more than the noise there can explain.</summary>
    public static bool Explains(SearchSpace space, double[] point, double change) => Math.Abs(change) < RealChange * At(space, point);

    /// <summary>The standard deviation of the noise; NaN if a value is not finite.</summary>
    public static double At(SearchSpace space, double[] point)
    {
        var shares = VectorArithmetic.Irregular(space.Size);
        double[] step = [.. shares.Select((share, i) => Spacing * share * space.Magnitude(point, i))];

        // The points lie on one side, so that a kink or a jump at the point itself is not taken for noise.
        double[] values = [.. Enumerable.Range(1, Points).Select(count => space.Value(space.Move(point, count, step)))];
        var differences = Enumerable.Range(0, Points - ThirdDifference.Length + 1)
            .Select(first => ThirdDifference.Select((weight, k) => weight * (values[first + k] - values[0])).Sum());
        return Math.Sqrt(differences.Average(difference => difference * difference) / ThirdDifference.Sum(weight => weight * weight));
    }
}
