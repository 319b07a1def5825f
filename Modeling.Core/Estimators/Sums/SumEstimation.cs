namespace Modeling;

/// <summary>Minimises a sum of terms, one for each observation: minus a log-likelihood, or any other.</summary>
internal sealed class SumEstimation : Estimation
{
    private readonly bool isLikelihood;
    private readonly Sample sample;
    private readonly Tensor loss;
    private readonly CompiledScalar compiled;
    private readonly Lazy<Influence> scores;

    public SumEstimation(Tensor terms, FitOptions options, bool isLikelihood)
        : base([terms], options, isLikelihood ? Covariance.Hessian : Covariance.Robust)
    {
        this.isLikelihood = isLikelihood;
        var what = isLikelihood ? "The log-likelihood" : "The objective";
        if (isLikelihood && terms is Reduce { Shape: [], IsMax: false, Over: [{ Kind: not AxisKind.Nodes }] } total)
            terms = Elementwise.Broadcast(total.Operands[0], total.Over);
        if (isLikelihood && terms is Elementwise { Shape: [], Code: OpCode.Divide, Operands: [Reduce, Reduce { Operands: [Constant] }] })
            throw new ModelingException("The log-likelihood is a Mean, which would make its errors too large. Pass the terms unsummed.");
        var units = Sample.UnitsOf(terms.Shape, what);
        if (terms.Shape.Length > 1)
        {
            throw new ModelingException(
                $"{what} needs one term for each observation, but it has {terms.Shape.Describe()}. Sum or integrate over the other axes.");
        }
        if (Covariance.Kind == CovarianceKind.Classical || (!isLikelihood && !Covariance.IsSandwich))
            throw new ModelingException($"The covariance '{Covariance}' is not for {(isLikelihood ? "a likelihood" : "a general objective")}.");
        if (units.Length == 0 && (options.After is not null || options.Covariance is { Kind: not CovarianceKind.Hessian }))
        {
            throw new ModelingException(
                $"{what} is one number, but the covariance '{Covariance}' needs each observation's term. Pass the terms unsummed.");
        }

        sample = new([terms], units, SelectionWith());
        terms = Sample.Restrict(terms, sample);
        loss = isLikelihood ? -terms : terms;
        compiled = new(Workspace, Reduce.Sum(sample.Weighted(loss), units), Variables);
        scores = new(() => Scores.Of(loss, 1, sample, Variables));
        Observations = units.Length > 0 ? sample.Count : sample.RowCount() ?? 0;
    }

    public override Sample[] Samples => [sample];

    public override double Observations { get; }

    protected override Tensor[] Terms => [sample.Mask(loss)];

    protected override Influence? Influence => isLikelihood || sample.Units.Length > 0 ? scores.Value : null;

    protected override SmallSample UsualSmallSample => SmallSample.Clusters;

    protected override Order ErrorOrder => Order.Hessian;

    public override Optimum Solve(Attempt attempt) => Minimise(new Sum(this, compiled, attempt.Bind), attempt);

    public override double Deviance(Optimum optimum) => 2 * optimum.Minimum.Value;

    protected override Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis) => fit with
    {
        Estimator = isLikelihood ? "Maximum likelihood" : "Minimisation",
        LogLikelihood = isLikelihood ? -fit.Objective : null,
        Equations = [new("", fit.Observations, sample.Dropped)],
        Choices = Influence is null ? fit.WithChoice("Covariance", "none, since the objective has no observations").Choices : fit.Choices,
    };

    protected override Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor)
    {
        var inputs = Space.Bind(optimum.Minimum.Point);
        var information = Covariance.Kind switch
        {
            CovarianceKind.Hessian => step.Curvature,
            CovarianceKind.OuterProduct => CurvatureFactor.Of(OuterProduct(MeatOf([step]), inputs)),
            CovarianceKind.ExpectedInformation => CurvatureFactor.Of(ExpectedInformation(inputs)),
            _ => null,
        };
        return information is null ? null : Uncertainty.Inverse(step, information, factor);
    }

    private static Curvature OuterProduct(Meat meat, double[][] inputs) =>
        meat.Evaluate(inputs).Matrix is var sum && meat.Refined(sum, inputs) is { } refined ? new(refined.Root, null) : new(null, sum);

    private Curvature ExpectedInformation(double[][] inputs)
    {
        var p = Covariance.Probabilities!;
        if (!p.Shape.HasAll(sample.Units) || p.Shape.Length > sample.Units.Length + 1)
        {
            throw new ModelingException(
                $"Expected information needs probabilities over {sample.Units.Describe()} and at most one axis of outcomes, not {p.Shape.Describe()}.");
        }
        p = Sample.Restrict(p, sample);
        var variance = p.Shape.Length == sample.Units.Length ? p * (1 - p) : p;
        var kept = sample.Mask(Functions.Where(variance > 0, p, 0));
        var weight = sample.Weighted(Functions.Where(variance > 0, 1 / variance, 0));
        var sum = Workspace.Evaluate(inputs, Product.Matrix([new(kept, kept, weight, p.Shape)], Variables));
        var map = new Lazy<LinearMap>(() => Scores.Squared(Workspace, kept, weight, Variables));
        var refined = RefinedCholesky.IfBlurred(sum, direction => map.Value.Times(inputs, direction));
        return refined is null ? new(null, sum) : new(refined.Root, null);
    }

    private sealed class Sum(SumEstimation owner, CompiledScalar compiled, Func<double[], double[][]> bind) : ModelObjective
    {
        public override double Value(double[] point) => compiled.Value(bind(point));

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
