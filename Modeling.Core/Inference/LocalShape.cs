namespace Modeling;

/// <summary>Checks that the objective near the estimates is the parabola that their errors assume.</summary>
internal static class LocalShape
{
    /// <summary>Each parameter costs four evaluations.</summary>
    private const int MostChecked = 6;

    // The rise over one error, as a multiple of the parabola's. A skewed but regular likelihood stays far inside both limits.
    private const double TooFlat = 0.01;
    private const double TooSteep = 1e4;

    // A parabola rises by 1e-8 of as much over this share of the move. Far more than that is rounding in the objective.
    private const double Nudge = 1e-4;
    private const double TooRough = 1e-3;

    /// <summary>A rise below this share of the objective cannot be measured to the accuracy that the nudge needs.</summary>
    private const double Measurable = 1e-10;

    /// <summary>An estimate within this many errors of zero is insignificant.</summary>
    private const double Insignificant = 2;

    /// <summary>
    /// The parameters along which the objective's rise over one error, the others held, is nothing like the one that the curvature
    /// implies. Such a curvature is tiny, so only the least significant element of each parameter is tried.
    /// </summary>
    public static int[] Misleading(
        ParameterElement[] parameters, Minimum minimum, Objective objective, Linearisation step, double[] variances)
    {
        var (point, scale) = (minimum.Point, step.Curvature.Scale);
        double Statistic(int at) => Math.Abs(point[at]) / Math.Sqrt(variances[at]);
        var insignificant = Enumerable.Range(0, point.Length).Where(at => Statistic(at) < Insignificant).Except(minimum.AtBound);
        int[] suspects = [.. insignificant.OrderBy(Statistic).DistinctBy(at => parameters[at].Name.Split('[')[0]).Take(MostChecked)];
        if (suspects.Length == 0)
            return [];
        var inflation = Uncertainty.Inverse(step, step.Curvature, 1).Variances(SparseMatrix.FromDiagonal(scale).SelectRows(suspects));
        return [.. suspects.Where((at, i) => Misleads(at, Math.Sqrt(variances[at] / inflation[i]))).Order()];

        bool Misleads(int at, double move)
        {
            var implied = Math.Pow(move * scale[at], 2) / 2;
            if (!(implied > Measurable * Math.Abs(minimum.Value)))
                return false;
            if (Rises(at, Nudge * move) is var nudged && (nudged.Length == 0 || nudged.Any(rise => Math.Abs(rise) > TooRough * implied)))
                return true;
            return Rises(at, move) is { Length: > 0 } rises && rises.Min() / implied is < TooFlat or > TooSteep;
        }

        // The changes in the objective on the sides where it exists.
        double[] Rises(int at, double move) =>
        [
            .. from value in new[] { point[at] - move, point[at] + move }
               where parameters[at].Constraint.Allows(value)
               let rise = objective.Value([.. point[..at], value, .. point[(at + 1)..]]) - minimum.Value
               where !double.IsNaN(rise)
               select rise,
        ];
    }
}
