using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Measures curvature that is too faint for differences along the axes, as between a year and its square. Along the faint direction
/// itself the firm ones drop out, so a far longer difference is possible. Directions and curvatures are in units of the scale.
/// </summary>
internal sealed class FaintCurvature(SearchSpace space, double[] point, double[] scale, double[] spans)
{
    // The two lengths of difference, in spans. A straight move leaves a curved ridge, and finds a curvature that grows with it.
    private const double Long = 400;
    private const double Short = 100;

    /// <summary>A curvature is real if it is this many times the disagreement between the two lengths.</summary>
    private const double Margin = 10;

    /// <summary>A matrix with a unit diagonal keeps barely three digits of a curvature this small.</summary>
    private const double Faintest = 1e-13;

    /// <summary>Each direction costs four gradients. A model with more of them than this is not identified.</summary>
    private const int MostDirections = 4;

    /// <summary>The principal directions within the span of some orthonormal ones that have a real curvature.</summary>
    public IEnumerable<(double Curvature, double[] Direction)> Among(List<double[]> unresolved)
    {
        // A coordinate with no curvature of its own has no scale, and is simply flat.
        double[][] basis = [.. unresolved.Where(direction => space.Coordinates.All(i => scale[i] > 0 || direction[i] == 0))];
        if (basis.Length is 0 or > MostDirections || Projected(basis, Long) is not { } far || Projected(basis, Short) is not { } near)
            yield break;

        var (curvatures, columns) = Spectrum.OfSymmetric(far, 0);
        var combinations = columns.Transpose();
        for (var k = 0; k < basis.Length; k++)
        {
            var weights = combinations.Row(k).ToArray();
            var disagreement = (near * weights).Plus(-curvatures[k], weights).Norm();
            if (!(curvatures[k] > Math.Max(Faintest, Margin * disagreement)))
                continue;
            var direction = new double[space.Size];
            for (var j = 0; j < basis.Length; j++)
                AddScaled(direction, weights[j], basis[j]);
            yield return (curvatures[k], direction);
        }
    }

    /// <summary>V'HV for the basis V, from central differences; null if one leaves the box or is not finite.</summary>
    private Matrix? Projected(double[][] basis, double lengthInSpans)
    {
        double[][] moves = [.. basis.Select(direction => direction.Select((x, i) => x == 0 ? 0 : x / scale[i]).ToArray())];
        var projected = new Matrix(basis.Length, basis.Length);
        for (var k = 0; k < moves.Length; k++)
        {
            var length = lengthInSpans / moves[k].Over(spans).Max(Math.Abs);
            if (GradientAt(moves[k], length) is not { } ahead || GradientAt(moves[k], -length) is not { } behind)
                return null;
            var change = ahead.Plus(-1, behind);
            for (var j = 0; j <= k; j++)
                projected[j, k] = projected[k, j] = Inner(moves[j], change) / (2 * length);
        }
        return projected;
    }

    private double[]? GradientAt(double[] move, double length)
    {
        var trial = point.Plus(length, move);
        var isInBox = space.Coordinates.All(i => trial[i] >= space.Lower[i] && trial[i] <= space.Upper[i]);
        return isInBox ? space.Expand(trial, Order.Gradient)?.Gradient : null;
    }
}
