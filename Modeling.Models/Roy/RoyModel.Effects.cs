using static Modeling.Functions;

namespace Modeling.Models;

public sealed partial class RoyModel
{
    private static readonly Axis Deciles = new("u", 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9);

    /// <summary>x'(beta_1 - beta_0).</summary>
    private Tensor ObservedGain => Dot(x, Regimes[1].Beta - Regimes[0].Beta);

    /// <summary>k = Cov(U_0 - U_1, V): positive when those who gain most select in.</summary>
    private Tensor Sorting => Regimes[0].Mills + Regimes[1].Mills;

    /// <summary>c = m (m + a), by which selection lowers the variance of V.</summary>
    private Tensor Shrinkage => MillsRatio * (MillsRatio + signedIndex);

    /// <summary>
    /// The marginal treatment effect at the mean of x, for those whose resistance V is at its quantile u. It needs both regimes.
    /// </summary>
    public Tensor MarginalTreatmentEffect(Tensor u) => Regimes.Count == 2
        ? Mean(ObservedGain, rows) - Sorting * Normal.Quantile(u)
        : throw new ModelingException("Treatment effects need the outcome in both regimes.");

    private Fit WithEffects(Fit fit) => fit
        .WithDerived("ate", Mean(ObservedGain, rows))
        .WithDerived("att", MeanIn(1, ObservedGain + Sorting * MillsRatio))
        .WithDerived("atu", MeanIn(0, ObservedGain - Sorting * MillsRatio))
        .WithDerived("mte", MarginalTreatmentEffect(Deciles.Values));

    /// <summary>Var(U_j) before selection.</summary>
    private Tensor ErrorVariance(RoyRegime regime) => MeanIn(regime.Choice, Square(regime.Residual) + Square(regime.Mills) * Shrinkage);

    private Tensor MeanIn(int choice, Tensor values) => SumIn(choice, values) / SumIn(choice, 1);

    private Tensor SumIn(int choice, Tensor values) => Sum(Where(d == choice, values, 0), rows);
}
