namespace Modeling;

/// <summary>A point on a search line, with the objective's slope along the line. The expansion is null where it is unusable.</summary>
internal sealed record LinePoint(double Length, double[] Point, Expansion? Expansion, double Slope)
{
    public double Value => Expansion?.Value ?? double.NaN;
}

/// <summary>A line search for the strong Wolfe conditions, along a direction that bends at the bounds so as to stay in the box.</summary>
internal sealed class WolfeSearch(Search search, double[] origin, Expansion atOrigin, double[] direction)
{
    // Wolfe's conditions, with the usual constants for a quasi-Newton method: nearly any fall and any flattening will do.
    private const double SufficientFall = 1e-4;
    private const double SufficientFlattening = 0.9;

    /// <summary>So many quarterings span thirty orders of magnitude.</summary>
    private const int MaxTrials = 50;

    /// <summary>The factor by which a step grows until it brackets a minimum, or shrinks when the far end is not finite.</summary>
    private const double Stretch = 4;

    /// <summary>A trial keeps this share of the bracket from either end, so that the bracket must shrink.</summary>
    private const double Margin = 0.1;

    private readonly LinePoint _start = new(0, origin, atOrigin, SlopeAt(search.Space, origin, atOrigin, direction));
    private readonly double _longest = search.Space.LongestMultiple(direction);

    /// <summary>A point that meets the conditions, or failing that the lowest that fell enough; null if none did.</summary>
    public LinePoint? Run()
    {
        if (!(_start.Slope < 0))
            return null;

        // Low is the best point so far. Once there is a high, a minimum lies between the two.
        var low = _start;
        LinePoint? high = null;
        var length = 1.0;
        for (var trial = 0; trial < MaxTrials && !search.IsCancelled; trial++)
        {
            var next = At(Math.Min(length, _longest));
            if (FallsEnough(next) && next.Value < low.Value)
            {
                if (FlattensEnough(next))
                    return next;
                var onwards = high is null ? 1 : high.Length - low.Length;
                if (next.Slope * onwards > 0)
                    high = low;
                low = next;
            }
            else
            {
                high = next;
            }
            if (high is not null && IsLostInRounding(high.Length - low.Length))
                break;
            length = high is null ? Stretch * low.Length : Between(low, high);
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
        return low.Length + width * (double.IsFinite(share) ? Math.Clamp(share, Margin, 1 - Margin) : 1 / Stretch);
    }

    private static double SlopeAt(SearchSpace space, double[] point, Expansion expansion, double[] direction)
    {
        var slope = 0.0;
        for (var i = 0; i < point.Length; i++)
            if (!space.IsBlocked(point, i, direction[i]))
                slope += expansion.Gradient[i] * direction[i];
        return slope;
    }

    private double PromisedFall(double[] point) => -VectorArithmetic.Inner(atOrigin.Gradient, point.Plus(-1, origin));

    private bool FallsEnough(LinePoint next) => next.Value <= _start.Value - SufficientFall * PromisedFall(next.Point);

    /// <summary>The longest step that is allowed need not flatten.</summary>
    private bool FlattensEnough(LinePoint next) =>
        Math.Abs(next.Slope) <= -SufficientFlattening * _start.Slope || (next.Length == _longest && next.Slope < 0);

    private bool IsLostInRounding(double width) => Math.Abs(width * _start.Slope) <= LocalModel.Epsilon * Math.Abs(_start.Value);

    private LinePoint At(double length)
    {
        var point = search.Space.Move(origin, length, direction);
        var expansion = search.Space.Expand(point, Order.Gradient);
        if (expansion is not null && Windfall.Is(search.Space, origin, point, atOrigin.Value - expansion.Value, PromisedFall(point)))
            expansion = null;
        var slope = expansion is null ? double.NaN : SlopeAt(search.Space, point, expansion, direction);
        return new LinePoint(length, point, expansion, slope);
    }
}
