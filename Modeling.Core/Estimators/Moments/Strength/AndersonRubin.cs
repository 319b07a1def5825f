using MathNet.Numerics.RootFinding;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Modeling;

/// <summary>
/// The F test of the excluded instruments in a regression of e + t x, where e is the residual at the estimates and x its slope in the one
/// endogenous coefficient. Their coefficients m are linear in t, and the variance V of those is quadratic, so three passes give every t.
/// </summary>
internal sealed class AndersonRubin
{
    /// <summary>A root whose imaginary part is a smaller share of it than this is real, but for rounding.</summary>
    private const double Real = 1e-6;

    private readonly double estimate, unit, freedom;

    /// <summary>The coefficients of m and of V, by rising powers of t.</summary>
    private readonly double[][] coefficients;
    private readonly Matrix[] variances;

    /// <param name="stage">A first stage with one endogenous regressor.</param>
    /// <param name="noise">Its noise.</param>
    /// <param name="fitted">The fitted values of e.</param>
    /// <param name="estimate">The coefficient's estimate, at which t is 0.</param>
    /// <param name="isClassical">True for a homoskedastic variance.</param>
    public AndersonRubin(FirstStage stage, FirstStageNoise noise, double[] fitted, double estimate, bool isClassical)
    {
        (this.estimate, freedom) = (estimate, isClassical ? stage.Freedom : noise.Freedom);
        var (basis, slope) = (stage.Basis(), stage.Fitted.Values);

        // In this unit of t both parts are equally large, so that neither is lost to rounding.
        unit = Math.Sqrt(noise.MeanSquare(new(1, [0], fitted)) / noise.MeanSquare(new(0, [1], slope)));
        FirstStageNoise.Regression At(double t) => new(1, [t * unit], fitted.Plus(t * unit, slope));
        var bandwidth = isClassical ? 0 : noise.BandwidthOf(At(0));
        Matrix VarianceAt(double t) => isClassical
            ? Matrix.Identity(basis.ColumnCount) * (noise.MeanSquare(At(t)) / stage.Freedom)
            : noise.Variance(At(t), basis, bandwidth: bandwidth);

        var (below, centre, above) = (VarianceAt(-1), VarianceAt(0), VarianceAt(1));
        variances = [centre, 0.5 * (above - below), 0.5 * (above + below) - centre];
        coefficients = [basis.Transpose() * fitted, basis.Transpose() * slope.Scaled(unit)];
        if (!(unit > 0) || !VectorArithmetic.AllFinite(centre.Values) || double.IsNaN(WaldAt(0)))
        {
            throw new ModelingException(
                $"The Anderson-Rubin test needs the variance of {Wording.Count(Count, "excluded instrument")}, which is singular: the " +
                "model fits exactly, or has too few clusters.");
        }
    }

    private int Count => coefficients[0].Length;

    public HypothesisTest Test(double value) =>
        HypothesisTest.F("Anderson-Rubin F", WaldAt((value - estimate) / unit) / Count, Count, freedom);

    /// <summary>The values that the test does not reject, in ascending pieces.</summary>
    public List<ConfidenceInterval> Set(double level)
    {
        // Every critical value has its logarithm within this distance of zero.
        const double Reach = 80;
        double Excess(double logF) => HypothesisTest.F("F", Math.Exp(logF), Count, freedom).PValue!.Value - (1 - level);
        var critical = Count * Math.Exp(Brent.FindRoot(Excess, -Reach, Reach, accuracy: 1e-12, maxIterations: 200));

        double[] ends = [double.NegativeInfinity, .. Crossings(critical).Order(), double.PositiveInfinity];
        var pieces = new List<ConfidenceInterval>();
        foreach (var (left, right) in ends.Zip(ends[1..]).Where(piece => !(WaldAt(Between(piece.First, piece.Second)) > critical)))
        {
            var (lower, upper) = (estimate + unit * left, estimate + unit * right);
            if (pieces is [.., var last] && last.Upper == lower)
                pieces[^1] = last with { Upper = upper };
            else
                pieces.Add(new(lower, upper));
        }
        return pieces;
    }

    private static double Between(double left, double right) => (double.IsFinite(left), double.IsFinite(right)) switch
    {
        (true, true) => (left + right) / 2,
        (true, false) => left + 1 + Math.Abs(left),
        (false, true) => right - 1 - Math.Abs(right),
        (false, false) => 0,
    };

    private double WaldAt(double t)
    {
        var variance = variances[0] + t * variances[1] + t * t * variances[2];
        return new FirstStageNoise.Coefficients(coefficients[0].Plus(t, coefficients[1]), variance).Wald;
    }

    /// <summary>
    /// Every t at which m' inverse(V) m = c. There c V - m m' = A + t B + t² C is singular, so 1 / t is an eigenvalue of the companion
    /// matrix [0, I; -inverse(A) C, -inverse(A) B].
    /// </summary>
    private IEnumerable<double> Crossings(double critical)
    {
        Matrix Outer(int one, int other) => Matrix.Column(coefficients[one]) * Matrix.Column(coefficients[other]).Transpose();
        Dense Term(int power, Matrix outer) => Dense.Build.DenseOfRowMajor(Count, Count, (critical * variances[power] - outer).Values);
        var constant = Term(0, Outer(0, 0)).LU();

        var companion = Dense.Build.Dense(2 * Count, 2 * Count);
        companion.SetSubMatrix(0, Count, Dense.Build.DenseIdentity(Count));
        companion.SetSubMatrix(Count, 0, -constant.Solve(Term(2, Outer(1, 1))));
        companion.SetSubMatrix(Count, Count, -constant.Solve(Term(1, Outer(0, 1) + Outer(1, 0))));
        return companion.Evd().EigenValues.Where(root => Math.Abs(root.Imaginary) < Real * root.Magnitude).Select(root => 1 / root.Real);
    }
}
