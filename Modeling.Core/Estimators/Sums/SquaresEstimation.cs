namespace Modeling;

/// <summary>Minimises |r|^2 / 2.</summary>
internal sealed class SquaresEstimation : Estimation
{
    /// <summary>Up to here the optimiser gets the Jacobian itself, which keeps the most digits; beyond, the engine sums J'J.</summary>
    private const int MostResidualsWithJacobian = 20_000;

    private readonly Tensor written;
    private readonly Func<Func<double[], double[][]>, ModelObjective> objective;
    private readonly Lazy<Influence> scores;

    private SquaresEstimation(Setup setup, SampledModel model, Tensor written)
        : base(setup, [model], [model.Sample.Mask(model.Lower(written))])
    {
        var (sample, residual) = (model.Sample, model.Lower(written));
        this.written = written;
        Observations = sample.Count * residual.Shape.Without(sample.Units).Volume();
        if (Observations < Space.Count)
        {
            throw new ModelingException(
                $"The model has {Space.Count} free parameters but only {Wording.Count((long)Observations, "residual")}.");
        }
        scores = new(() => Scores.Of(setup, model, Variables, (reading, slope) =>
        {
            var own = reading.Lower(written, model);
            return own * slope(own);
        }));

        var weighted = sample.Mask(sample.Weight is Constant ? residual : sample.Drawn(Algebra.Sqrt(sample.Weight) * residual));
        if (Options.Engine is CpuEngine && Partition is null && residual.Shape.Volume() <= MostResidualsWithJacobian)
        {
            var vector = new CompiledVector(Workspace, Coordinates.Of(weighted), Variables);
            var linear = new Lazy<int[]>(() => LinearParameters.Of([weighted], Space));
            objective = bind => new ResidualObjective(vector, bind, null, linear);
            return;
        }
        var half = 0.5 * Reduce.Sum(weighted * weighted, weighted.Shape);
        var scalar = new CompiledScalar(Workspace, half, Variables);
        var normal = new Lazy<Evaluator>(() => Workspace.Compile(
            [half, .. Variables.GradientOf(half).Nodes], Product.Matrix([new(weighted, weighted, 1, weighted.Shape)], Variables)));
        var image = new Lazy<LinearMap>(() => Scores.Squared(Workspace, weighted, 1, Variables));
        objective = bind => new NormalEquations(this, scalar, normal, image, bind);
    }

    public override double Observations { get; }

    protected override object?[] Definition => ["least squares", written];

    protected override ModelResidual[] Residuals => [new(Models[0], written)];

    protected override double ReportedScale => 2;

    protected override Influence Influence => scores.Value;

    protected override SmallSample UsualSmallSample => SmallSample.Full;

    public static SquaresEstimation Of(Tensor residual, FitOptions options)
    {
        var setup = new Setup([residual], options, Covariance.Classical);
        if (!setup.Covariance.IsSandwich && setup.Covariance.Kind != CovarianceKind.Classical)
        {
            throw new ModelingException(
                $"The covariance '{setup.Covariance}' is for likelihoods. Least squares takes Classical, Robust, Cluster or Hac.");
        }
        return new(setup, new([residual], [Sample.UnitsOf(residual.Shape, "The residual")], setup.Selection()), residual);
    }

    public override Optimum Solve(Attempt attempt) => Minimise(objective(attempt.Bind), attempt);

    public override double Deviance(Optimum optimum) => Observations * Math.Log(Reported(optimum));

    protected override Fit Describe(Fit fit, Optimum optimum, Diagnosis diagnosis) => fit with
    {
        Estimator = "Least squares",
        Equations = [new("", fit.Observations, Models[0].Dropped)],
        LogLikelihood = Options is { SamplingWeights: null, After: null } && fit.Objective > 0
            ? -Observations / 2 * (Math.Log(2 * Math.PI * fit.Objective / Observations) + 1)
            : null,
    };

    protected override Uncertainty? Unsandwiched(Linearisation step, Optimum optimum, double factor) =>
        Covariance.IsSandwich ? null : Uncertainty.Inverse(step, step.Curvature, factor * Reported(optimum) / Observations);

    private sealed class NormalEquations(
        SquaresEstimation owner, CompiledScalar half, Lazy<Evaluator> normal, Lazy<LinearMap> image, Func<double[], double[][]> bind)
        : ModelObjective
    {
        public override bool IsSumOfSquares => true;

        public override double Value(double[] point) => half.Value(bind(point));

        protected override Expansion Compute(double[] point, Order order)
        {
            if (order == Order.Hessian)
            {
                var (value, gradient, hessian) = half.Hessian(bind(point));
                return Of(value, gradient, hessian, (at, direction) => half.HessianTimes(bind(at), direction));
            }
            var (outputs, gram) = normal.Value.Run(bind(point));
            return Of(
                outputs[0][0], owner.Variables.Collect(outputs.AsSpan(1)), gram, (at, direction) => image.Value.Times(bind(at), direction));

            Expansion Of(double value, double[] gradient, SparseMatrix sum, Func<double[], double[], double[]> times) =>
                new(value, gradient, SummedCurvature.Of(sum, times, point, value / owner.Observations));
        }
    }
}
