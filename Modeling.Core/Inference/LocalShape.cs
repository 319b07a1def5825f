namespace Modeling;

/// <summary>Why the curvature in a parameter gives no true error.</summary>
internal enum ShapeFault
{
    None,

    /// <summary>Within one error, the objective is far flatter, steeper or rougher than a parabola.</summary>
    NoParabola,

    /// <summary>The second derivative is not that of the values, over any distance.</summary>
    FalseCurvature,
}

/// <summary>Checks that the objective near the estimates is the parabola that their errors assume.</summary>
/// <param name="parameters">The free parameters.</param>
/// <param name="minimum">The estimates.</param>
/// <param name="objective">What was minimised.</param>
/// <param name="isHessian">Whether the curvature claims to be the second derivative, as that of Gauss-Newton does not.</param>
internal sealed class LocalShape(ParameterElement[] parameters, Minimum minimum, Objective objective, bool isHessian)
{
    /// <summary>Each parameter costs two evaluations, and more only where those leave a doubt.</summary>
    private const int MostChecked = 6;

    // The rise over one error, as a multiple of the parabola's. A skewed but regular likelihood stays far inside both limits.
    private const double TooFlat = 0.01;
    private const double TooSteep = 1e4;

    /// <summary>In a large sample both rises are this close to the parabola's, as neither noise nor a wrong curvature is.</summary>
    private const double Exact = 2e-3;

    // A parabola rises by 1e-8 of as much over this share of the move. Far more than that is rounding in the objective.
    private const double Nudge = 1e-4;
    private const double TooRough = 1e-3;

    /// <summary>Over this share of the move a smooth objective is still a parabola, and the noise that spoils a nudge is slight.</summary>
    private const double ShortMove = 1e-2;

    /// <summary>A curvature within this share of the measured one leaves the error right to a fortieth.</summary>
    private const double Confirmed = 0.05;

    /// <summary>Noise of this share of the rise over one error is a hundredth of that over the short move.</summary>
    private const double SpoilsShortMove = 1e-6;

    // Where one side rises by this multiple of the parabola's, the other may be level up to a region where its formula fails.
    // The move is then halved, at most to a sixty-fourth.
    private const double Lopsided = 10;
    private const int MostHalvings = 6;

    /// <summary>A rise below this share of the objective cannot be measured to the accuracy that the nudge needs.</summary>
    private const double Measurable = 1e-10;

    /// <summary>An estimate within this many errors of zero is insignificant.</summary>
    private const double Insignificant = 2;

    /// <summary>
    /// The parameters along which the objective's rise over one error, the others held, is nothing like the one that the curvature
    /// implies. Such a curvature is tiny, so only the least significant element of each parameter is tried.
    /// </summary>
    public ILookup<ShapeFault, int> Faults(Linearisation step, double[] variances)
    {
        var (point, scale) = (minimum.Point, step.Curvature.Scale);
        double Statistic(int at) => Math.Abs(point[at]) / Math.Sqrt(variances[at]);
        var insignificant = Enumerable.Range(0, point.Length).Where(at => Statistic(at) < Insignificant).Except(minimum.AtBound);
        var leastOfEach = insignificant.OrderBy(Statistic).DistinctBy(at => parameters[at].Name.Split('[')[0]);
        int[] suspects = [.. leastOfEach.Take(MostChecked).Order()];
        var inflation = suspects.Length == 0
            ? []
            : Uncertainty.Inverse(step, step.Curvature, 1).Variances(SparseMatrix.FromDiagonal(scale).SelectRows(suspects));
        var moves = suspects.Zip(inflation).ToDictionary(pair => pair.First, pair => Math.Sqrt(variances[pair.First] / pair.Second));
        return suspects.ToLookup(at => FaultOf(at, moves[at], Math.Pow(moves[at] * scale[at], 2) / 2));
    }

    private static bool IsNearOne(double ratio) => Math.Abs(ratio - 1) < Confirmed;

    /// <summary>The mean of the two sides is free of the slope and of the skew.</summary>
    private static bool Confirms(double[] ratios) => ratios.Length > 0 && IsNearOne(ratios.Average());

    /// <summary>Judges one parameter, given its error with the others held and the rise that the curvature implies over that.</summary>
    private ShapeFault FaultOf(int at, double move, double implied)
    {
        if (!(implied > Measurable * Math.Abs(minimum.Value)))
            return ShapeFault.None;

        // The rises over a share of the move, as multiples of the parabola's.
        double[] Ratios(double share) => Rises(at, share * move).Scaled(1 / (share * share * implied));

        var whole = Ratios(1);
        if (whole.Length == 2 && Array.TrueForAll(whole, ratio => Math.Abs(ratio - 1) < Exact))
            return ShapeFault.None;
        var nudged = Ratios(Nudge);
        var roughness = nudged.Length == 0 ? double.PositiveInfinity : nudged.Max(Math.Abs) * Nudge * Nudge;
        if (roughness > TooRough)
            return ShapeFault.NoParabola;
        if (whole.Length > 0 && whole.Min() is < TooFlat or > TooSteep)
            return ShapeFault.NoParabola;

        var ratios = whole;
        for (var halvings = 1; halvings <= MostHalvings && ratios.Any(ratio => ratio > Lopsided); halvings++)
        {
            ratios = Ratios(Math.ScaleB(1, -halvings));
            if (ratios.Any(ratio => ratio < TooFlat))
                return ShapeFault.NoParabola;
        }

        // A side that is still so steep lies across a pole.
        if (ratios.Any(ratio => ratio > TooSteep))
            return ShapeFault.NoParabola;
        if (!isHessian || Array.TrueForAll(nudged, IsNearOne) || Confirms(Ratios(ShortMove)))
            return ShapeFault.None;

        // Higher powers can make a wrong curvature fit the whole move, so that counts only where noise spoils the short one.
        var isNoisy = roughness > SpoilsShortMove;
        return isNoisy && Confirms(whole) ? ShapeFault.None : ShapeFault.FalseCurvature;
    }

    /// <summary>The changes in the objective on the sides where it exists.</summary>
    private double[] Rises(int at, double move) =>
    [
        .. from value in new[] { minimum.Point[at] - move, minimum.Point[at] + move }
           where parameters[at].Constraint.Allows(value)
           let rise = objective.Value([.. minimum.Point[..at], value, .. minimum.Point[(at + 1)..]]) - minimum.Value
           where !double.IsNaN(rise)
           select rise,
    ];
}
