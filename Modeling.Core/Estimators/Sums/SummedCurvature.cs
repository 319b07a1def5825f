namespace Modeling;

/// <summary>Restores the digits that a curvature lost in being added up over nearly collinear regressors.</summary>
internal static class SummedCurvature
{
    /// <summary>How far a recovered curvature must hold, in standard errors.</summary>
    private const double Reach = 0.01;

    /// <summary>It holds if it changes by less than this factor. One that is an accident of the point changes by far more.</summary>
    private const double LargestChange = 2;

    /// <param name="sum">The curvature at the point.</param>
    /// <param name="times">Gives the curvature at a point times a direction.</param>
    /// <param name="point">The point.</param>
    /// <param name="unit">Twice the objective's rise over one standard error, roughly.</param>
    public static Curvature Of(SparseMatrix sum, Func<double[], double[], double[]> times, double[] point, double unit)
    {
        // Along a curved ridge, or towards an asymptote, a small curvature is an accident of the point and not a fact of the data.
        bool Holds((double[] Direction, double Curvature) along)
        {
            var nearby = point.Plus(Reach * Math.Sqrt(unit / along.Curvature), along.Direction);
            var there = VectorArithmetic.Inner(along.Direction, times(nearby, along.Direction));
            return there / along.Curvature is > 1 / LargestChange and < LargestChange;
        }

        var refined = RefinedCholesky.IfBlurred(sum, direction => times(point, direction));
        return refined is not null && refined.Recovered.All(Holds) ? new(refined.Root, null) : new(null, sum);
    }
}
