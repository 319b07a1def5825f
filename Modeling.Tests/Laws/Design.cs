namespace Modeling.Tests.Laws;

internal enum Estimator
{
    LeastSquares,
    LikelihoodByRow,
    LikelihoodByPerson,
    LikelihoodByTown,
    LikelihoodSummed,
    Logit,
    Minimisation,
    GmmOneStep,
    GmmTwoStep,
    GmmContinuouslyUpdated,
    GmmByPerson,
    MinimumDistance,
    ControlFunctionSteps,
    InverseProbabilitySteps,
}

internal enum Errors
{
    Default,
    Classical,
    Hessian,
    OuterProduct,
    ExpectedInformation,
    Robust,
    ByPerson,
    ByTown,
    ByRegion,
    TwoWay,
    Hac,
    HacWithinPersons,
    DriscollKraay,
}

internal enum Weights
{
    None,
    Sampling,
    Frequency,
}

/// <summary>What each estimator counts as an observation, and which covariances it has.</summary>
internal static class Design
{
    public static string Unit(this Estimator estimator) => estimator switch
    {
        Estimator.LikelihoodByPerson or Estimator.GmmByPerson => Units.Person,
        Estimator.LikelihoodByTown => Units.Town,
        _ => Units.Row,
    };

    public static bool HasSteps(this Estimator estimator) =>
        estimator is Estimator.ControlFunctionSteps or Estimator.InverseProbabilitySteps;

    /// <summary>Frequencies are refused with moments summed within a unit, and together with sampling weights.</summary>
    public static bool TakesFrequencies(this Estimator estimator) =>
        estimator is not (Estimator.GmmByPerson or Estimator.InverseProbabilitySteps);

    /// <summary>The column whose levels are the clusters, if the errors are clustered one way.</summary>
    public static string? Cluster(this Errors errors) => errors switch
    {
        Errors.ByPerson => Units.Person,
        Errors.ByTown => Units.Town,
        Errors.ByRegion => "region",
        _ => null,
    };

    public static IEnumerable<Errors> Covariances(this Estimator estimator, Weights weights)
    {
        var all = Covariances(estimator).Prepend(Errors.Default);
        return weights switch
        {
            Weights.Sampling => all.Except([Errors.Classical, Errors.Hessian, Errors.OuterProduct, Errors.ExpectedInformation]),
            Weights.Frequency => all.Except([Errors.Hac, Errors.HacWithinPersons]),
            _ => all,
        };
    }

    // An efficient weight needs many more clusters than moments, and a covariance that cannot be indefinite.
    private static Errors[] Covariances(Estimator estimator)
    {
        Errors[] efficient = [Errors.Robust, Errors.ByPerson, Errors.Hac, Errors.HacWithinPersons];
        Errors[] sandwiches = [.. efficient, Errors.ByTown, Errors.TwoWay, Errors.DriscollKraay];
        Errors[] information = [Errors.Hessian, Errors.OuterProduct];
        return estimator switch
        {
            Estimator.LeastSquares or Estimator.GmmOneStep => [Errors.Classical, .. sandwiches],
            Estimator.LikelihoodByRow => [.. information, .. sandwiches],
            Estimator.LikelihoodByPerson => [.. information, Errors.Robust, Errors.ByTown],
            Estimator.LikelihoodByTown => [Errors.Hessian, Errors.Robust, Errors.ByRegion],
            Estimator.LikelihoodSummed => [Errors.Hessian, Errors.Robust, Errors.ByPerson],
            Estimator.Logit => [.. information, Errors.ExpectedInformation, .. efficient],
            Estimator.Minimisation => sandwiches,
            Estimator.GmmTwoStep or Estimator.GmmContinuouslyUpdated => [Errors.Classical, .. efficient],
            Estimator.GmmByPerson => [Errors.Robust],
            Estimator.MinimumDistance => [Errors.Robust, Errors.ByPerson],
            Estimator.ControlFunctionSteps or Estimator.InverseProbabilitySteps => [.. efficient, Errors.ByTown],
            _ => throw new ArgumentOutOfRangeException(nameof(estimator)),
        };
    }
}
