namespace Modeling;

/// <summary>Minimises a sum of terms, one for each observation: minus a log-likelihood, or any other.</summary>
internal sealed class SumEstimation : Estimation
{
    private readonly bool isLikelihood;
    private readonly Tensor written;
    private readonly SampledModel model;
    private readonly CompiledScalar compiled;
    private readonly Lazy<Influence> scores;

    private SumEstimation(Setup setup, SampledModel model, Tensor written, bool isLikelihood)
        : base(setup, [model], [written.Shape.Length == 0 ? model.Lower(written) : model.Sample.Mask(model.Lower(written))])
    {
        (this.isLikelihood, this.written, this.model) = (isLikelihood, written, model);
        var loss = LossIn(setup.Reading);
        compiled = new(Workspace, IsTotal ? loss : Reduce.Sum(model.Sample.Weighted(loss), model.Sample.Units), Variables);
        scores = new(() => IsTotal ? InfluenceOnTotal() : Scores.Of(setup, model, Variables, (reading, slope) => slope(LossIn(reading))));
        Observations = HasObservations ? Samples.Sum(sample => sample.Count) : 0;
    }

    public override double Observations { get; }

    public override bool HasObservations => model.Samples[0].Units.Length > 0;

    protected override object?[] Definition => [isLikelihood ? "likelihood" : "minimisation", written];

    // A number that is merely minimised gets errors only on request.
    protected override Influence? Influence =>
        isLikelihood || !IsTotal || Options is not { Covariance: null, After: null, Resampling: null } ? scores.Value : null;

    protected override SmallSample UsualSmallSample => SmallSample.Clusters;

    protected override Order ErrorOrder => Order.Hessian;

    protected override Node? Losses => IsTotal ? null : model.Sample.Weighted(Terms[0]);

    /// <summary>True when the objective is one number, whose own sums take the weights.</summary>
    private bool IsTotal => written.Shape.Length == 0;

    public static SumEstimation Of(Tensor objective, FitOptions options, bool isLikelihood)
    {
        var setup = isLikelihood
            ? new Setup([objective], options, Covariance.Hessian, TermKind.LogLikelihood)
            : new Setup([objective], options, Covariance.Robust, TermKind.Loss);
        var (what, covariance) = (isLikelihood ? "The log-likelihood" : "The objective", setup.Covariance);
        if (isLikelihood && objective is Average { Shape: [] })
            throw new ModelingException("The log-likelihood is a Mean, which would make its errors too large. Pass the terms unsummed.");
        var terms = isLikelihood ? Totals.TermsOf(objective) : objective;
        Axis[][] units = terms.Shape.Length == 0 ? Totals.UnitsOf(terms, setup.Steps.Models) : [Sample.UnitsOf(terms.Shape, what)];
        if (terms.Shape.Length > 1)
        {
            throw new ModelingException(
                $"{what} needs one term for each observation, but it has {terms.Shape.Describe()}. Sum or integrate over the other axes.");
        }
        if (covariance.Kind == CovarianceKind.Classical || (!isLikelihood && !covariance.IsSandwich))
        {
            throw new ModelingException(
                $"The covariance '{covariance}' is not for {(isLikelihood ? "a likelihood" : "a general objective")}.");
        }

        var needsTerms = covariance.Kind is CovarianceKind.OuterProduct or CovarianceKind.ExpectedInformation;
        var needsObservations = options.After is not null || options.Covariance is { IsSandwich: true };
        if ((needsTerms && terms.Shape.Length == 0) || (needsObservations && units is [[]]))
        {
            throw new ModelingException(
                $"{what} is one number, but the covariance '{covariance}' needs each observation's term. Pass the terms unsummed.");
        }
        if (setup.Effects is not null && covariance.Kind == CovarianceKind.OuterProduct)
            throw new ModelingException($"The covariance '{covariance}' is not for a model with FixedEffects. Ask for any other.");
        return new(setup, setup.ModelOf(terms, units), terms, isLikelihood);
    }

    public override Optimum Solve(Attempt attempt) => Minimise(new Sum(this, compiled, attempt.Bind), attempt);

    public override double Deviance(Optimum optimum) => 2 * optimum.Minimum.Value;

    protected override Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis) => fit with
    {
        Estimator = isLikelihood ? "Maximum likelihood" : "Minimisation",
        LogLikelihood = isLikelihood ? -fit.Objective : null,
        Equations = [new("", fit.Observations, model.Dropped)],
        Choices = Influence is null ? fit.WithChoice("Covariance", "none, since the objective is one number").Choices : fit.Choices,
    };

    protected override Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor)
    {
        var inputs = Space.Bind(optimum.Minimum.Point);
        var information = Covariance.Kind switch
        {
            CovarianceKind.Hessian => step.Curvature,
            CovarianceKind.OuterProduct => CurvatureFactor.Of(OuterProduct(step.Influence!, inputs)),
            CovarianceKind.ExpectedInformation => CurvatureFactor.Of(ExpectedInformation(inputs)),
            _ => null,
        };
        return information is null ? null : Uncertainty.Inverse(step, information, factor);
    }

    protected override Node Equations(Influence influence) =>
        IsTotal ? Scores.Slope(LossIn(Setup.Reading), influence.Multipliers, Variables) : base.Equations(influence);

    // A mean of n terms has a Hessian n times too small for a likelihood, however it is spelt. The sandwich does not mind.
    protected override void CheckOwnErrors(Func<Covariance, double[]> ratiosTo, Diagnosis diagnosis)
    {
        if (IsTotal && Covariance.Kind == CovarianceKind.Hessian && Array.TrueForAll(ratiosTo(Covariance.Robust), IsFarBelow))
        {
            diagnosis.Distrust(
                FindingKind.UnsuitableCovariance,
                "The Hessian's errors are far larger than robust ones, as they are when the log-likelihood is a mean of its terms and " +
                "not their sum.",
                "Pass the terms unsummed, or ask for robust errors.");
        }
    }

    private Node LossIn(Reading reading) => isLikelihood ? -reading.Lower(written, model) : reading.Lower(written, model);

    /// <summary>A total has no terms of its own, so each observation's whole influence comes through its sums.</summary>
    private Influence InfluenceOnTotal()
    {
        var multipliers = Influence.NewMultipliers(Variables.Count);
        Node Equations(Reading reading) => Scores.Slope(LossIn(reading), multipliers, Variables);
        return new(multipliers, [])
        {
            Equations = Equations,
            ThroughSums = Setup.ThroughSums(Models, Equations),
        };
    }

    /// <summary>The outer product of the terms' own scores.</summary>
    private Curvature OuterProduct(Influence influence, double[][] inputs)
    {
        var meat = new Meat(Workspace, Covariance, new Influence(influence.Multipliers, influence.Contributions));
        var sum = meat.Evaluate(inputs).Matrix;
        return meat.Refined(sum, inputs) is { } refined ? new(refined.Root, null) : new(null, sum);
    }

    private Curvature ExpectedInformation(double[][] inputs)
    {
        var (p, sample) = (model.Lower(Covariance.Probabilities!), model.Sample);
        if (!p.Shape.HasAll(sample.Units) || p.Shape.Length > sample.Units.Length + 1)
        {
            throw new ModelingException(
                $"Expected information needs probabilities over {sample.Units.Describe()} and at most one axis of outcomes, " +
                $"not {p.Shape.Describe()}.");
        }
        var variance = p.Shape.Length == sample.Units.Length ? p * (1 - p) : p;
        var kept = sample.Mask(Algebra.Where(variance > 0, p, 0));
        var weight = sample.Weighted(Algebra.Where(variance > 0, 1 / variance, 0));
        inputs = ConcentratedIn(kept, weight, inputs);
        var sum = Workspace.Evaluate(inputs, Product.Matrix([new(kept, kept, weight, p.Shape)], Variables));
        var map = new Lazy<LinearMap>(() => Scores.Squared(Workspace, kept, weight, Variables));
        var refined = RefinedCholesky.IfBlurred(sum, direction => map.Value.Times(inputs, direction));
        return refined is null ? new(null, sum) : new(refined.Root, null);
    }

    private sealed class Sum(SumEstimation owner, CompiledScalar compiled, Func<double[], double[][]> bind) : ModelObjective
    {
        public override double? Observations => owner is { isLikelihood: true, Observations: > 0 } ? owner.Observations : null;

        public override double Value(double[] point) => compiled.Value(bind(point));

        public override Objective? Thinned()
        {
            if (compiled.ThinnedHessian() is not { } thinned)
                return null;
            Expansion Estimate(double[] point)
            {
                var (value, gradient, hessian) = thinned(bind(point));
                return new(value, gradient, new(null, hessian));
            }
            return new ThinnedObjective(Estimate, Observations);
        }

        protected override Expansion Compute(double[] point, Order order)
        {
            if (order == Order.Gradient)
            {
                var first = compiled.Gradient(bind(point));
                return new(first.Value, first.Gradient);
            }
            var (value, gradient, hessian) = compiled.Hessian(bind(point));
            var unit = owner.isLikelihood ? 1 : Math.Abs(value) / Math.Max(owner.Observations, 1);
            return new(value, gradient, SummedCurvature.Of(hessian, Times, point, unit));
        }

        private double[] Times(double[] point, double[] direction) => compiled.HessianTimes(bind(point), direction);
    }
}
