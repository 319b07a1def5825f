namespace Modeling;

/// <summary>A point on a search line, with the objective's slope along the line. The expansion is null where it is not finite.</summary>
internal sealed record LinePoint(double Length, double[] Point, Expansion? Expansion, double Slope)
{
    public double Value => Expansion?.Value ?? double.NaN;
}

/// <summary>A line search for the strong Wolfe conditions, along a direction that bends at the bounds so as to stay in the box.</summary>
internal sealed class WolfeSearch(Search search, double[] origin, Expansion atOrigin, double[] direction)
{
    private const double SufficientFall = 1e-4;
    private const double SufficientFlattening = 0.9;
    private const int MaxTrials = 50;

    /// <summary>A point that meets the conditions, or failing that the lowest that fell enough; null if none did.</summary>
    public LinePoint? Run(double length)
    {
        var start = new LinePoint(0, origin, atOrigin, SlopeAt(origin, atOrigin));
        var longest = search.Space.LongestMultiple(direction);
        var low = start;
        LinePoint? high = null;
        for (var trial = 0; trial < MaxTrials && start.Slope < 0 && !search.Options.Cancellation.IsCancellationRequested; trial++)
        {
            var next = At(Math.Min(length, longest));
            if (!(next.Value <= start.Value + SufficientFall * FirstOrderChange(next.Point) && next.Value < low.Value))
            {
                high = next;
            }
            else
            {
                if (Math.Abs(next.Slope) <= -SufficientFlattening * start.Slope || (next.Length == longest && next.Slope < 0))
                    return next;
                if (next.Slope * (high is null ? 1 : high.Length - low.Length) > 0)
                    high = low;
                low = next;
            }
            if (high is not null && Math.Abs((high.Length - low.Length) * start.Slope) <= LocalModel.Epsilon * Math.Abs(start.Value))
                break;
            length = high is null ? 4 * low.Length : Between(low, high);
        }
        return low.Length > 0 ? low : null;
    }

    /// <summary>The minimum of the cubic through both ends, kept away from them.</summary>
    private static double Between(LinePoint low, LinePoint high)
    {
        var width = high.Length - low.Length;
        var excess = low.Slope + high.Slope - 3 * (high.Value - low.Value) / width;
        var root = Math.CopySign(Math.Sqrt(excess * excess - low.Slope * high.Slope), width);
        var share = 1 - (high.Slope + root - excess) / (high.Slope - low.Slope + 2 * root);
        return low.Length + width * (double.IsFinite(share) ? Math.Clamp(share, 0.1, 0.9) : 0.25);
    }

    private LinePoint At(double length)
    {
        var point = search.Space.Move(origin, length, direction);
        var expansion = search.Space.Expand(point, Order.Gradient);
        return new LinePoint(length, point, expansion, expansion is null ? double.NaN : SlopeAt(point, expansion));
    }

    private double FirstOrderChange(double[] point) => VectorArithmetic.Inner(atOrigin.Gradient, point.Plus(-1, origin));

    private double SlopeAt(double[] point, Expansion expansion)
    {
        var slope = 0.0;
        for (var i = 0; i < point.Length; i++)
            if (!search.Space.IsBlocked(point, i, direction[i]))
                slope += expansion.Gradient[i] * direction[i];
        return slope;
    }
}
