namespace Modeling;

/// <summary>Checks that the objective near the estimates is the parabola that their errors assume.</summary>
internal static class LocalShape
{
    private const int MostChecked = 6;
    private const double TooFlat = 0.01;
    private const double TooSteep = 1e4;

    // A parabola rises by 1e-8 of as much over this share of the move. Far more than that is rounding in the objective.
    private const double Nudge = 1e-4;
    private const double TooRough = 1e-3;

    /// <summary>
    /// The parameters along which the objective's rise over one error, the others held, is nothing like the one that the curvature
    /// implies. Such a curvature is tiny, so only the least significant element of each parameter is tried.
    /// </summary>
    public static int[] Misleading(
        ParameterElement[] parameters, Minimum minimum, Objective objective, Linearisation step, double[] variances)
    {
        var (point, least, scale) = (minimum.Point, minimum.Value, step.Curvature.Scale);
        int[] suspects =
        [
            .. Enumerable.Range(0, point.Length).Where(at => 4 * point[at] * point[at] < variances[at]).Except(minimum.AtBound)
                .OrderBy(at => point[at] * point[at] / variances[at]).DistinctBy(at => parameters[at].Name.Split('[')[0]).Take(MostChecked),
        ];
        if (suspects.Length == 0)
            return [];
        var inflation = Uncertainty.Inverse(step, step.Curvature, 1).Variances(SparseMatrix.FromDiagonal(scale).SelectRows(suspects));
        return [.. suspects.Where((at, i) => Misleads(at, Math.Sqrt(variances[at] / inflation[i]))).Order()];

        bool Misleads(int at, double move)
        {
            var implied = Math.Pow(move * scale[at], 2) / 2;
            if (!(implied > 1e-10 * Math.Abs(least)))
                return false;
            IEnumerable<double> Rises(double by) => new[] { point[at] - by, point[at] + by }.Where(parameters[at].Constraint.Allows)
                .Select(value => (objective.Value([.. point[..at], value, .. point[(at + 1)..]]) - least) / implied)
                .Where(ratio => !double.IsNaN(ratio));
            return Rises(move).DefaultIfEmpty(1).Min() is < TooFlat or > TooSteep
                || Rises(Nudge * move).Any(rise => Math.Abs(rise) > TooRough);
        }
    }
}
