using Modeling.Tests.Estimators;

namespace Modeling.Tests.Accuracy;

/// <summary>With hundreds of parameters in small groups, errors are found group by group. They must be those of the whole matrix.</summary>
public class ManyParameterTests
{
    private static readonly Dataset Data = new Simulated(rows: 1250).Data();
    private static readonly Factor Firm = Data.Factor("firm");
    private static readonly Tensor Residual = Data["y"] - new Parameter("effect", Firm.Axis)[Firm] - Fits.B * Data["x"];

    [Fact]
    public void InLeastSquares()
    {
        foreach (var covariance in (Covariance[])[Covariance.Classical, Covariance.Robust, Covariance.Cluster(Firm)])
            MatchTheMatrix(LeastSquares.Fit(Residual, new() { Covariance = covariance }), withErrors: 251);
    }

    [Fact]
    public void InGmm()
    {
        var instruments = Instruments.Of(Data.Columns("z1", "z2", "z3"), Instruments.Dummies(Firm));
        foreach (var errors in Enum.GetValues<GmmErrors>())
            MatchTheMatrix(Gmm.Fit(Residual, instruments, new() { Errors = errors }), withErrors: 251);
    }

    [Fact]
    public void WhenOnlyTheSlopeIsIdentified() => MatchTheMatrix(LeastSquares.Fit(Residual - Fits.A), withErrors: 1);

    private static void MatchTheMatrix(Fit fit, int withErrors)
    {
        var (matrix, errors) = (fit.CovarianceMatrix(), fit.Errors());
        Assert.Equal(withErrors, errors.Count(double.IsFinite));
        foreach (var (i, error) in errors.Index().Where(pair => double.IsFinite(pair.Item)))
            Close.To(Math.Sqrt(matrix[i, i]), error, 1e-9, 1e-12, fit.Estimates[i].Name);
    }
}
