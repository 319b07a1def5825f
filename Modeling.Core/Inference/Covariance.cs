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

    internal bool IsSandwich => Kind is CovarianceKind.Robust or CovarianceKind.Cluster or CovarianceKind.Hac;

    /// <summary>The inverse of the expected information of a choice model: the sum over outcomes of dp dp' / p.</summary>
    /// <param name="probabilities">Each observation's probability of a binary outcome, or of each outcome along one more axis.</param>
    public static Covariance ExpectedInformation(Tensor probabilities) =>
        new(CovarianceKind.ExpectedInformation) { Probabilities = probabilities };

    /// <summary>The sandwich, for any dependence within the levels of a factor, or of either of two.</summary>
    public static Covariance Cluster(Factor by, Factor? andBy = null) =>
        new(CovarianceKind.Cluster) { Clusters = andBy is null ? [by] : [by, andBy] };

    /// <summary>The sandwich, for serial correlation. The rows must be one series, in time order.</summary>
    /// <param name="kernel">Lag j gets the weight k(j / bandwidth).</param>
    /// <param name="bandwidth">Newey-West with L lags has the bandwidth L + 1. Without it, Andrews' AR(1) rule chooses.</param>
    public static Covariance Hac(HacKernel kernel = HacKernel.Bartlett, double? bandwidth = null) =>
        bandwidth is null or > 0 and < double.PositiveInfinity
            ? new(CovarianceKind.Hac) { Kernel = kernel, Bandwidth = bandwidth }
            : throw new ModelingException($"A HAC bandwidth must be positive, not {Wording.Number(bandwidth.Value)}.");

    /// <inheritdoc/>
    public override string ToString() => Kind switch
    {
        CovarianceKind.Hessian => "inverse Hessian",
        CovarianceKind.OuterProduct => "outer product of scores",
        CovarianceKind.ExpectedInformation => "expected information",
        CovarianceKind.Classical => "classical (homoskedastic)",
        CovarianceKind.Robust => "robust",
        CovarianceKind.Cluster => $"clustered by {Wording.List(Clusters.Select(factor => factor.Name))}",
        _ => $"HAC, {(Kernel == HacKernel.QuadraticSpectral ? "quadratic spectral" : Kernel)} kernel",
    };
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
