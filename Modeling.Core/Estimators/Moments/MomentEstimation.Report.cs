namespace Modeling;

internal sealed partial class MomentEstimation
{
    protected override Influence? Influence => system.Influence;

    protected override Contribution[] Shares => system.Shares;

    protected override SmallSample UsualSmallSample => SmallSample.None;

    protected override Node Equations(Influence influence) => system.Vector.Dot(influence.Multipliers);

    protected override Meat MeatOf(Linearisation[] steps) => steps.Length == 1 ? meat! : base.MeatOf(steps);

    protected override Linearisation Linearise(Linearisation step, Optimum optimum)
    {
        var (root, weight) = (Expand(optimum).Curvature!.Root!, optimum.Weight!);
        return base.Linearise(step, optimum) with
        {
            Project = directions => weight.RootTranspose(root.Times(directions)),
            Whiten = covariance => (root, weight.Root(weight.Root(covariance).Transpose())),
        };
    }

    protected override Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor)
    {
        if (plan.Errors == GmmErrors.Sandwich || optimum.Shortfall is not null)
            return null;
        if (plan.Errors == GmmErrors.Windmeijer && optimum.Previous is { } first)
            return Windmeijer(step, optimum, first, factor);
        var inputs = Space.Bind(optimum.Minimum.Point);
        var information = plan.Errors != GmmErrors.UpdatedWeight
            ? step.Curvature
            : CurvatureFactor.Of(new Curvature(
                Updated(inputs, Weighting.Optimal).Root(moments.Jacobian(inputs).Jacobian, along => moments.Gradient(inputs, along)),
                null));
        return Uncertainty.Inverse(step, information, factor / system.Scale);
    }

    protected override Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis)
    {
        var weight = optimum.Weight!;
        if (optimum.Shortfall is { } shortfall)
            diagnosis.Distrust(FindingKind.WeightNotUpdated, shortfall, "Ask for one step.");
        var rank = NameRedundant(optimum, diagnosis);
        var isChiSquared = weight.IsEfficient && Options.After is null && fit.Converged;
        fit = fit with
        {
            Estimator = Options is not GmmOptions ? "Minimum distance" : plan.Method switch
            {
                GmmMethod.OneStep => "One-step GMM",
                GmmMethod.TwoStep => "Two-step GMM",
                GmmMethod.Iterated => "Iterated GMM",
                _ => "Continuously updated GMM",
            },
            Equations = system.Equations,
            Tests = [HypothesisTest.ChiSquared("J", Deviance(optimum), Math.Max(rank - fit.Rank, 0), isChiSquared)],
        };
        fit = fit.WithChoice("Moments", $"{system.Names.Length}{(rank < system.Names.Length ? $", of rank {rank}" : "")}")
            .WithChoice(
                "Weight",
                weight.Description + (weight.IsEfficient && plan.Weighting != Weighting.Optimal ? $", after {plan.Weighting}" : ""));
        if (!isChiSquared && fit.Converged && rank > fit.Rank)
        {
            fit = fit.WithChoice(
                "No p-value for J", $"since the weight {(weight.IsEfficient ? "ignores the earlier step" : "is not the efficient one")}");
        }
        return Options is GmmOptions ? DescribeGmm(fit, optimum) : DescribeDistance(fit, diagnosis);
    }

    protected override Fit WithAssumptionsChecked(Fit fit, Estimated estimated, Diagnosis diagnosis)
    {
        if (fit.Converged && estimated.Step is not null && !diagnosis.FitsExactly)
            CheckInstruments(fit, estimated.Optimum, diagnosis);
        return WithSimulationChecked(fit, estimated, diagnosis);
    }

    private Fit DescribeGmm(Fit fit, Optimum optimum)
    {
        var errors = optimum.Shortfall is null ? plan.Errors : GmmErrors.Sandwich;
        fit = fit.WithChoice("S", plan.Centred ? "centred" : "uncentred").WithChoice("Errors", errors switch
        {
            GmmErrors.Sandwich => "sandwich",
            GmmErrors.LastWeight => "inverse(G'WG), with the last weight",
            GmmErrors.Windmeijer => "inverse(G'WG), with Windmeijer's correction",
            _ => "inverse(G'WG), with the weight updated at the estimate",
        });
        return plan.Unit is { } unit ? fit.WithChoice("Equations", $"summed within {unit.Name}")
            : plan.Stacked ? fit.WithChoice("Equations", "stacked: each residual is an observation")
            : system.Equations.Length > 1 ? fit.WithChoice("Equations", "aligned by unit")
            : fit;
    }

    private Fit DescribeDistance(Fit fit, Diagnosis diagnosis)
    {
        if (system.Influence is null)
            diagnosis.Warn(FindingKind.NoErrors, "No standard errors: the targets came with no covariance.", "Give it to Targets.Of.");
        return system.Influence is { Contributions.Length: > 0 } observed && (observed.Assumed.Length == 0 || Options.After is not null)
            ? fit
            : fit.WithChoice("Covariance", system.Influence is null ? "none" : "sandwich, from the targets' given covariance");
    }

    /// <summary>The instruments that Z'Z takes for combinations of others, although on the rows they are not.</summary>
    private int[] OnlyNearlyRedundant(Optimum optimum)
    {
        const int MostChecked = 20;
        const double Rounding = 1e-19;
        var inputs = Space.Bind(optimum.Minimum.Point);
        var sum = InstrumentGram(inputs);
        var factor = CurvatureFactor.Of(new Curvature(null, sum));
        bool IsReal(double[] direction) =>
            VectorArithmetic.Inner(direction, instrumentMap.Value.Times(inputs, direction))
            > Rounding * Math.Pow(direction.Times(factor.Scale).Norm(), 2);
        var suspects = factor.Dependent.Zip(factor.NullDirections).Where(pair => sum[pair.First, pair.First] > 0).Take(MostChecked);
        return [.. suspects.Where(pair => IsReal(pair.Second)).Select(pair => pair.First)];
    }

    /// <summary>Warns of moments that add nothing, and gives the number of the others.</summary>
    private int NameRedundant(Optimum optimum, Diagnosis diagnosis)
    {
        var weight = optimum.Weight!;
        var collinear = Options is not GmmOptions ? []
            : weight.IsOfInstruments ? weight.Redundant
            : weight is { IsEfficient: true, Redundant: [] } ? []
            : InstrumentWeight(Space.Bind(optimum.Minimum.Point), Weighting.Instruments).Redundant;
        int[] others = [.. weight.Redundant.Except(collinear)];
        string Names(int[] positions) => Wording.List(positions.Select(at => system.Names[at]));
        if (collinear.Length > 0 && weight.Refined is null && OnlyNearlyRedundant(optimum) is { Length: > 0 } lost)
        {
            diagnosis.Distrust(
                FindingKind.RedundantMoments,
                $"Instruments were left out that are only nearly collinear with others, which changes the estimates: {Names(lost)}.",
                "Centre any that lie far from zero, such as a year and its square.");
        }
        if (collinear.Length > 0)
        {
            diagnosis.Warn(
                FindingKind.RedundantMoments,
                $"Redundant instruments, each zero or a combination of earlier ones: {Names(collinear)}. They do not count in the rank.",
                "Leave them out.");
        }
        if (others.Length > 0)
        {
            diagnosis.Warn(
                FindingKind.RedundantMoments,
                $"The {(plan.Weighting.Matrix is not null && !weight.IsEfficient ? "weight" : "moments' covariance")} is singular. " +
                $"These moments are constant or combinations of earlier ones, and get no weight of their own: {Names(others)}.",
                "Leave them out.");
        }
        return Math.Min(weight.Rank, system.Names.Length - collinear.Length);
    }
}
