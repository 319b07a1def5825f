using static Modeling.Functions;

namespace Modeling.Tests.Laws;

/// <summary>The sums by group whose rows are observations, so that weights and draws apply within the groups.</summary>
internal static class ObservationSums
{
    public static Tensor WeightedSum(Tensor x, Factor by) => Sum(x, by, GroupRows.Observations);

    public static Tensor WeightedLogSumExp(Tensor x, Factor by) => LogSumExp(x, by, GroupRows.Observations);
}
