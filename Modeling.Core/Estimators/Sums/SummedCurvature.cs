namespace Modeling;

/// <summary>Restores the digits that a curvature lost in being added up over nearly collinear regressors.</summary>
internal static class SummedCurvature
{
    /// <summary>How far a recovered curvature must hold, in standard errors.</summary>
    private const double Reach = 0.01;

    /// <param name="sum">The curvature at the point.</param>
    /// <param name="times">Gives the curvature at a point times a direction.</param>
    /// <param name="point">The point.</param>
    /// <param name="unit">Twice the objective's rise over one standard error, roughly.</param>
    public static Curvature Of(SparseMatrix sum, Func<double[], double[], double[]> times, double[] point, double unit)
    {
        // Along a curved ridge, or towards an asymptote, a small curvature is an accident of the point and not a fact of the data.
        bool Holds((double[] Direction, double Curvature) along) =>
            times(point.Plus(Reach * Math.Sqrt(unit / along.Curvature), along.Direction), along.Direction) is var image
            && VectorArithmetic.Inner(along.Direction, image) / along.Curvature is > 0.5 and < 2;

        var refined = RefinedCholesky.IfBlurred(sum, direction => times(point, direction));
        return refined is not null && refined.Recovered.All(Holds) ? new(refined.Root, null) : new(null, sum);
    }
}
