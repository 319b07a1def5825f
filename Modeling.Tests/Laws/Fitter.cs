using static Modeling.Functions;

namespace Modeling.Tests.Laws;

/// <summary>Applies a recipe to a dataset.</summary>
/// <param name="recipe">The model and its estimator.</param>
/// <param name="data">A dataset with a panel's columns.</param>
/// <param name="spelling">If given, it chooses another spelling for the model.</param>
/// <param name="shares">If given, these multiply each row's sampling weight, in every step.</param>
internal sealed class Fitter(Recipe recipe, Dataset data, Random? spelling = null, double[]? shares = null)
{
    public const double HacBandwidth = 3;

    // Small enough to leave the objective one optimum, and large enough that a mistake in the random part shows.
    private const double SizeOfRandomPart = 0.25;

    private static readonly Part X = Part.Column("x"), Z = Part.Column("z");

    public Scope Scope { get; } = new(data, spelling);

    public Outcome Run()
    {
        var (fit, index) = Estimate();
        return new(fit, index, Scope);
    }

    private (Fit Fit, Tensor Index) Estimate()
    {
        var constant = recipe.JobEffects ? Part.JobEffect : Part.Coefficient("a");
        var index = Scope[constant + Part.Coefficient("b") * X + Part.Coefficient("c") * Z + SizeOfRandomPart * recipe.Part];
        return recipe.Estimator.HasSteps() ? InSteps(index) : (InOneStep(index), index);
    }

    private Fit InOneStep(Tensor index)
    {
        var residual = Scope.Respell(data["y"] - index);
        return recipe.Estimator switch
        {
            Estimator.LeastSquares => LeastSquares.Fit(residual, Options()),
            Estimator.LikelihoodByRow => Likelihood(ByRow(residual)),
            Estimator.LikelihoodByPerson => Likelihood(ByPerson(residual)),
            Estimator.LikelihoodByTown => Likelihood(Sum(ByPerson(residual), Scope.Factor(Units.Town).Per(Scope.Factor(Units.Person)))),
            Estimator.LikelihoodSummed => Likelihood(Sum(ByRow(residual), data.Rows)),
            Estimator.Logit => Logit(index),
            Estimator.Minimisation => Minimisation.Fit(Scope.Respell(Sqrt(1 + Square(residual))), Options()),
            Estimator.GmmOneStep => Moments(residual, GmmMethod.OneStep),
            Estimator.GmmTwoStep => Moments(residual, GmmMethod.TwoStep),
            Estimator.GmmContinuouslyUpdated => Moments(residual, GmmMethod.ContinuouslyUpdated),
            Estimator.GmmByPerson => Moments(residual, GmmMethod.TwoStep, Scope.Factor(Units.Person)),
            Estimator.MinimumDistance => Distance(index),
            _ => throw new InvalidOperationException($"{recipe.Estimator} has two steps."),
        };
    }

    /// <summary>A logit for d, and then least squares that uses the very tensor of its probability.</summary>
    private (Fit Fit, Tensor Index) InSteps(Tensor index)
    {
        var firstIndex = Scope.Anew()[Part.Coefficient("g0") + Part.Coefficient("g1") * X + SizeOfRandomPart * recipe.FirstPart!];
        var probability = Logistic(firstIndex);
        var options = Options() with { After = Logit(firstIndex) };
        if (recipe.Estimator == Estimator.ControlFunctionSteps)
        {
            var controlled = index + Scope.Coefficient("lambda") * (data["d"] - probability);
            return (LeastSquares.Fit(data["y"] - controlled, options), controlled);
        }

        var reweighted = options with
        {
            Rows = options.Rows is { } picked ? picked & data["d"] : data["d"],
            SamplingWeights = (options.SamplingWeights ?? 1) / probability,
        };
        return (LeastSquares.Fit(data["y"] - index, reweighted), index);
    }

    private Tensor ByRow(Tensor residual)
    {
        var logScale = Scope.Coefficient("s");
        var writtenOut = Normal.LogPdf(residual * Exp(-logScale)) - logScale;
        return Scope.Either(Normal.LogPdf(residual, 0, Exp(logScale)), writtenOut);
    }

    /// <summary>The second term does not split into rows, and would not be zero for a person with no rows.</summary>
    private Tensor ByPerson(Tensor residual)
    {
        var person = Scope.Factor(Units.Person);
        var ofTotal = Normal.LogPdf(Sum(residual, person), 0, 3 * Exp(Scope.Coefficient("s")));
        return Sum(ByRow(residual), person) + ofTotal;
    }

    private Fit Likelihood(Tensor terms) => MaximumLikelihood.Fit(Scope.Respell(terms), Options());

    private Fit Logit(Tensor index)
    {
        var terms = Scope.Either(LogLogistic(Where(data["d"], index, -index)), data["d"] * index - Softplus(index));
        var probabilities = Stack(new Axis("outcome", 2), Logistic(index), Logistic(-index));
        return MaximumLikelihood.Fit(terms, Options(probabilities));
    }

    private Tensor Exogenous() => recipe.Overidentified ? data.Columns("x", "z", "v") : data.Columns("x", "z");

    private Fit Moments(Tensor residual, GmmMethod method, Factor? unit = null)
    {
        var constants = recipe.JobEffects ? Instruments.Dummies(Scope.Factor("job")) : Instruments.Constant;
        return Gmm.Fit(residual, Instruments.Of(Exogenous(), constants), new(Options()) { Method = method, Unit = unit });
    }

    private Fit Distance(Tensor index)
    {
        var exogenous = Exogenous().WithConstant();
        var targets = Targets.Means(exogenous * data["y"], data.Rows);
        var implied = Scope.Respell(Mean(exogenous * index, data.Rows));
        var shared = Options();
        return MinimumDistance.Fit(targets, implied, new()
        {
            Rows = shared.Rows,
            SamplingWeights = shared.SamplingWeights,
            FrequencyWeights = shared.FrequencyWeights,
            Covariance = shared.Covariance,
            SmallSample = shared.SmallSample,
        });
    }

    private FitOptions Options(Tensor? probabilities = null)
    {
        var unit = recipe.Estimator.Unit();
        var given = recipe.Weights == Weights.Sampling ? data[$"{unit} weight"] : null;
        var sampling = shares is null ? given : Tensor.From(shares, data.Rows) * (given ?? 1);
        return new()
        {
            Rows = recipe.PicksRows ? data["keep"] : null,
            SamplingWeights = sampling is null ? null : OnObservations(sampling),
            FrequencyWeights = recipe.Weights == Weights.Frequency ? OnObservations(data[$"{unit} frequency"]) : null,
            Covariance = CovarianceOf(probabilities),
            SmallSample = recipe.SmallSample,
        };
    }

    /// <summary>Weights for persons may be given row by row, but those for towns must lie along the towns.</summary>
    private Tensor OnObservations(Tensor byRow)
    {
        if (recipe.Estimator.Unit() != Units.Town)
            return byRow;
        var town = Scope.Factor(Units.Town);
        var byTown = Enumerable.Repeat(1.0, town.Axis.Length).ToArray();
        foreach (var (position, weight) in town.Positions.Zip(byRow.ToArray()))
            byTown[position] = weight;
        return Tensor.From(byTown, town.Axis);
    }

    private Covariance? CovarianceOf(Tensor? probabilities) => recipe.Errors switch
    {
        Errors.Default => null,
        Errors.Classical => Covariance.Classical,
        Errors.Hessian => Covariance.Hessian,
        Errors.OuterProduct => Covariance.OuterProduct,
        Errors.ExpectedInformation => Covariance.ExpectedInformation(probabilities!),
        Errors.Robust => Covariance.Robust,
        Errors.ByPerson => Covariance.Cluster(Scope.Factor(Units.Person)),
        Errors.ByTown => Covariance.Cluster(Scope.Factor(Units.Town)),
        Errors.ByRegion => Covariance.Cluster(Scope.Factor("region").Per(Scope.Factor(Units.Town))),
        Errors.TwoWay => Covariance.Cluster(Scope.Factor(Units.Person), Scope.Factor("batch")),
        Errors.Hac => Covariance.Hac(HacKernel.Bartlett, HacBandwidth),
        Errors.HacWithinPersons => Covariance.Hac(data.Time("year", Scope.Factor(Units.Person)), HacKernel.Bartlett, HacBandwidth),
        Errors.DriscollKraay => Covariance.DriscollKraay(data.Time("batch"), HacKernel.Parzen, HacBandwidth),
        _ => throw new InvalidOperationException($"{recipe.Errors} has no covariance."),
    };
}
