namespace Modeling.Models;

public sealed partial class RoyModel
{
    /// <summary>The MTE curve of a fit of this model; with one regime, the selection bias in its outcome.</summary>
    public Chart[] Pictures(Fit fit)
    {
        double[] grid = [.. Enumerable.Range(1, 99).Select(percent => percent / 100.0)];
        var u = new Axis("u", grid).Values;
        if (Regimes is [var only])
        {
            var bias = new Chart("Selection bias in the outcome", $"Probability of d = {only.Choice}", $"E[U | d = {only.Choice}]")
            {
                Caption = "How far the mean outcome of those who select exceeds x'beta, with its 95% interval.",
            };
            return [bias.WithEstimates("Bias", grid, fit.DeriveEach("bias", only.Mills * Normal.InverseMillsRatio(Normal.Quantile(u))))];
        }

        var curve = new Chart("Marginal treatment effect", "Resistance to treatment, u = Phi(V)", "Effect on the outcome")
        {
            Caption = "At the mean of x, with its 95% interval. A falling curve means that those who gain most select in.",
        };
        var (mte, ate) = (fit.DeriveEach("mte", MarginalTreatmentEffect(u)), fit["ate"].Value);
        return [curve.WithEstimates("MTE", grid, mte).WithLine("ATE", [0, 1], [ate, ate], dashed: true)];
    }
}
