using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>What standard errors assume. For GMM it is also the form of S, the moments' covariance, and so of the efficient weight.</summary>
public sealed class Covariance
{
    private Covariance(CovarianceKind kind) => Kind = kind;

    /// <summary>The inverse of minus the Hessian. The default for likelihoods.</summary>
    public static Covariance Hessian { get; } = new(CovarianceKind.Hessian);

    /// <summary>The inverse of the scores' outer product. For likelihoods.</summary>
    public static Covariance OuterProduct { get; } = new(CovarianceKind.OuterProduct);

    /// <summary>Homoskedastic residuals. The default for least squares; with GMM it gives 2SLS and 3SLS.</summary>
    public static Covariance Classical { get; } = new(CovarianceKind.Classical);

    /// <summary>The sandwich, for independent observations. The default for GMM, and for estimators in steps.</summary>
    public static Covariance Robust { get; } = new(CovarianceKind.Robust);

    internal CovarianceKind Kind { get; }

    internal Factor[] Clusters { get; private init; } = [];

    internal Tensor? Probabilities { get; private init; }

    internal HacKernel Kernel { get; private init; }

    internal double? Bandwidth { get; private init; }

    /// <summary>The time of a HAC covariance; null for the order of the rows.</summary>
    internal Time? Time { get; private init; }

    /// <summary>True when the observations that share a period are added up, and false when they are refused.</summary>
    internal bool SumsUnits { get; private init; }

    /// <summary>The factors within whose levels the observations may depend on each other in any way.</summary>
    internal Factor[] Groups => SumsUnits ? [Time!.Cells] : Clusters;

    /// <summary>The factors that every observation needs a level of.</summary>
    internal Factor[] Ids => Time is null ? Clusters : [Time.Cells];

    internal bool IsSandwich => Kind is CovarianceKind.Robust or CovarianceKind.Cluster or CovarianceKind.Hac;

    /// <summary>The inverse of the expected information of a choice model: the sum over outcomes of dp dp' / p.</summary>
    /// <param name="probabilities">Each observation's probability of a binary outcome, or of each outcome along one more axis.</param>
    public static Covariance ExpectedInformation(Tensor probabilities) =>
        new(CovarianceKind.ExpectedInformation) { Probabilities = probabilities };

    /// <summary>The sandwich, for any dependence within the levels of a factor, or of either of two.</summary>
    public static Covariance Cluster(Factor by, Factor? andBy = null) =>
        new(CovarianceKind.Cluster) { Clusters = andBy is null ? [by] : [by, andBy] };

    /// <summary>The sandwich, for serial correlation. It takes the order of the rows for time, so they must be one series.</summary>
    /// <param name="kernel">Lag j gets the weight k(j / bandwidth).</param>
    /// <param name="bandwidth">Newey-West with L lags has the bandwidth L + 1. Without it, Andrews' AR(1) rule chooses.</param>
    public static Covariance Hac(HacKernel kernel = HacKernel.Bartlett, double? bandwidth = null) =>
        bandwidth is null or > 0 and < double.PositiveInfinity
            ? new(CovarianceKind.Hac) { Kernel = kernel, Bandwidth = bandwidth }
            : throw new ModelingException($"A HAC bandwidth must be positive, not {Wording.Number(bandwidth.Value)}.");

    /// <summary>
    /// The sandwich, for serial correlation, with distances from the periods. Rows may be in any order, and periods may be absent.
    /// In a panel it works within each unit, and the units are independent.
    /// </summary>
    /// <param name="time">Each row's unit and period. A row that lacks either is dropped.</param>
    /// <param name="kernel">Observations that are j periods apart get the weight k(j / bandwidth).</param>
    /// <param name="bandwidth">Newey-West with L lags has the bandwidth L + 1. Without it, Andrews' AR(1) rule chooses.</param>
    [OverloadResolutionPriority(-1)]
    public static Covariance Hac(Time time, HacKernel kernel = HacKernel.Bartlett, double? bandwidth = null) =>
        Hac(kernel, bandwidth).Along(time, sumsUnits: false);

    /// <summary>
    /// Driscoll and Kraay's (1998) sandwich, for a long panel whose units may depend on each other: it adds up the observations of each
    /// period, and takes the HAC covariance of those sums.
    /// </summary>
    /// <param name="time">Each row's period. Its units, if it has any, play no part.</param>
    /// <param name="kernel">Sums that are j periods apart get the weight k(j / bandwidth).</param>
    /// <param name="bandwidth">L lags have the bandwidth L + 1. Without it, Andrews' AR(1) rule chooses.</param>
    public static Covariance DriscollKraay(Time time, HacKernel kernel = HacKernel.Bartlett, double? bandwidth = null) =>
        Hac(kernel, bandwidth).Along(time?.Pooled!, sumsUnits: true);

    /// <inheritdoc/>
    public override string ToString() => Kind switch
    {
        CovarianceKind.Hessian => "inverse Hessian",
        CovarianceKind.OuterProduct => "outer product of scores",
        CovarianceKind.ExpectedInformation => "expected information",
        CovarianceKind.Classical => "classical (homoskedastic)",
        CovarianceKind.Robust => "robust",
        CovarianceKind.Cluster => $"clustered by {Wording.List(Clusters.Select(factor => factor.Name))}",
        _ => $"{(SumsUnits ? "Driscoll-Kraay" : "HAC")}, {(Kernel == HacKernel.QuadraticSpectral ? "quadratic spectral" : Kernel)} kernel",
    };

    /// <summary>The same kernel and bandwidth, along a time.</summary>
    internal Covariance Along(Time time, bool sumsUnits)
    {
        ArgumentNullException.ThrowIfNull(time);
        return new(Kind) { Kernel = Kernel, Bandwidth = Bandwidth, Time = time, SumsUnits = sumsUnits };
    }
}

/// <summary>The weights that a HAC covariance gives to lags.</summary>
public enum HacKernel
{
    /// <summary>1 - x up to x = 1, as in Newey and West (1987).</summary>
    Bartlett,

    /// <summary>A cubic spline that reaches 0 at x = 1.</summary>
    Parzen,

    /// <summary>Andrews' (1991) optimal kernel. It weights every lag.</summary>
    QuadraticSpectral,
}

/// <summary>The factor that multiplies a covariance, with n observations, k parameters and G clusters.</summary>
public enum SmallSample
{
    /// <summary>
    /// As Stata: <see cref="Clusters"/> for likelihoods, <see cref="Full"/> for least squares, <see cref="None"/> for moments.
    /// </summary>
    Automatic,

    /// <summary>No factor.</summary>
    None,

    /// <summary>G / (G - 1). Robust errors count each observation as a cluster.</summary>
    Clusters,

    /// <summary>n / (n - k), or G / (G - 1) x (n - 1) / (n - k) with clusters; and Student's t for tests and intervals.</summary>
    Full,
}

internal enum CovarianceKind
{
    Hessian,
    OuterProduct,
    ExpectedInformation,
    Classical,
    Robust,
    Cluster,
    Hac,
}
