namespace Modeling;

/// <summary>Minimises |r|^2 / 2.</summary>
internal sealed class SquaresEstimation : Estimation
{
    /// <summary>
    /// Up to here the Jacobian is held, which compiles less and keeps the last digits of the errors. The search is the same either way.
    /// </summary>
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
        var linear = new Lazy<int[]>(() => LinearParameters.Of([weighted], Space));
        if (Options.Engine is CpuEngine && Partition is null && residual.Shape.Volume() <= MostResidualsWithJacobian)
        {
            var vector = new CompiledVector(Workspace, Coordinates.Of(weighted), Variables);
            objective = bind => new ResidualObjective(vector, bind, null, linear);
        }
        else
        {
            objective = new SummedSquares(Workspace, weighted, Space, linear).Bound;
        }
    }

    public override double Observations { get; }

    protected override object?[] Definition => ["least squares", written];

    protected override ModelResidual[] Residuals => [new(Models[0], written)];

    protected override double ReportedScale => 2;

    protected override Influence Influence => scores.Value;

    protected override SmallSample UsualSmallSample => SmallSample.Full;

    protected override Node Losses => Models[0].Sample.Weighted(Terms[0] * Terms[0]);

    public static SquaresEstimation Of(Tensor residual, FitOptions options)
    {
        var setup = new Setup([residual], options, Covariance.Classical, TermKind.Residual);
        if (!setup.Covariance.IsSandwich && setup.Covariance.Kind != CovarianceKind.Classical)
        {
            throw new ModelingException(
                $"The covariance '{setup.Covariance}' is for likelihoods. Least squares takes Classical, Robust, Cluster or Hac.");
        }
        return new(setup, setup.ModelOf(residual, [Sample.UnitsOf(residual.Shape, "The residual")]), residual);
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
}
