namespace Modeling;

/// <summary>The first stage of a linear model, and the warning that its instruments are weak.</summary>
internal sealed partial class MomentEstimation
{
    /// <summary>The usual rule of thumb for an F statistic, below which two-stage least squares has a notable bias.</summary>
    private const double WeakF = 10;

    /// <summary>
    /// Above this classical F, a robust variance would have to be a hundred times the classical one to matter, so it is not computed.
    /// </summary>
    private const double SurelyStrongF = 100 * WeakF;

    /// <summary>The unasked check forms dense matrices of these sizes. With more instruments it uses the classical F.</summary>
    private const int MostEndogenousChecked = 200, MostInstrumentsForRobustF = 500;

    /// <summary>Each combination of the regressors that is checked robustly costs a pass over the rows.</summary>
    private const int MostCombinationsChecked = 3;

    /// <summary>Gives the first stage of one equation at the options' start to some work.</summary>
    /// <param name="fit">The fit whose estimates that start is.</param>
    /// <param name="equation">Its name; null if the fit has only one.</param>
    /// <param name="purpose">What asks, for messages.</param>
    /// <param name="work">Takes the first stage, its noise, and the fitted values of the model's own residual.</param>
    public T WithFirstStage<T>(Fit fit, string? equation, string purpose, Func<FirstStage, FirstStageNoise, double[], T> work)
    {
        var names = Array.ConvertAll(system.Equations, one => one.Name);
        var place = equation is null && names.Length == 1 ? 0 : Array.IndexOf(names, equation);
        if (place < 0)
        {
            throw new ModelingException(
                $"{purpose} is for one equation. Name one of the fit's: {Wording.List(names.Select(name => $"'{name}'"))}.");
        }
        var residual = system.Residuals[place];
        var equations = LinearEquations.Of([residual], Space, system.Scale) ?? throw new ModelingException(
            $"{purpose} needs a residual that is linear in the free parameters, and instruments that vary and hold none. For any other " +
            "model, use StockWrightSet.");
        if (equations.Parts[0] is var part && !part.Shape.SameAs(part.Sample.Units))
        {
            throw new ModelingException(
                $"{purpose} needs one residual for each observation, but this one has {part.Shape.Describe()}. " +
                "Give each label an Equation.");
        }

        var inputs = Space.Bind(Space.Start);
        var means = Covariance.IsSandwich ? 0 : new AbsorbedMeans(residual, Workspace, Variables, inputs).Count;
        var stage = FirstStageOf(equations, inputs, TakenOut(fit, means), optimum: null);
        if (stage.Endogenous.Length == 0)
            throw new ModelingException($"{purpose} needs an endogenous regressor, but every regressor is among the instruments.");
        if (stage.Combinations().Length == 0)
        {
            throw new ModelingException(
                $"{purpose} needs endogenous regressors that are not collinear, at least as many excluded instruments, and more rows " +
                $"than instruments. This equation has {Wording.Count(stage.Endogenous.Length, "such regressor")} and " +
                $"{Wording.Count(stage.Excluded, "such instrument")}.");
        }
        using var noise = new FirstStageNoise(stage, equations, Setup, Space, inputs);
        return work(stage, noise, stage.Instruments.Root(moments.Value(inputs)));
    }

    /// <summary>The model's own means may be those that its fixed effects take out.</summary>
    private static long TakenOut(Fit fit, long means) => Math.Max(means, fit.Effects?.Count.Counted ?? 0);

    /// <param name="equations">The equations.</param>
    /// <param name="inputs">Any values of the parameters.</param>
    /// <param name="means">How many means or effects were taken out of the residual.</param>
    /// <param name="optimum">A fit of all these equations, whose search has computed Z'X and perhaps Z'Z already.</param>
    private FirstStage FirstStageOf(LinearEquations equations, double[][] inputs, long means, Optimum? optimum)
    {
        var first = (optimum?.Previous ?? optimum)?.Weight;
        var isKnown = first is { IsOfInstruments: true } && plan.Weighting == Weighting.Instruments;
        var weight = isKnown ? first! : InverseSquares(equations, inputs);
        var jacobian = (optimum?.Objective as ResidualObjective)?.LatestJacobian ?? moments.JacobianAlone(inputs);
        var regressors = equations.Parts.Select(part => equations.Squared(part, part.Residual));
        var squares = Workspace.Evaluate(inputs, Product.Matrix(regressors, Variables));
        return new(weight, weight.Root(jacobian, along => moments.Gradient(inputs, along)), squares, equations.Count - means);
    }

    /// <summary>inverse(Z'Z/n) for some equations. The moments of any other get no weight.</summary>
    private MomentWeight InverseSquares(LinearEquations equations, double[][] inputs)
    {
        var multipliers = equations.Multipliers;
        var products = Array.ConvertAll(equations.Parts, part => equations.Squared(part, part.Combination));
        var sum = Workspace.Compile([], Product.Matrix(products, Coordinates.Of(multipliers)), multipliers)
            .Run([.. inputs, new double[system.Names.Length]]).Matrix;
        var map = new Lazy<LinearMap>(() => new(Workspace, products.Select(one => one.Total).Aggregate((a, b) => a + b), multipliers));
        var refined = RefinedCholesky.IfBlurred(sum, vector => map.Value.Times(inputs, vector));
        return MomentWeight.Inverse(sum, 1, Weighting.Instruments.ToString(), refined);
    }

    /// <summary>Warns if some combination of a linear model's endogenous regressors has an effective F below the rule of thumb.</summary>
    private void CheckInstruments(Fit fit, Optimum optimum, Diagnosis diagnosis)
    {
        if (Options.HeldWeight is not null || LinearEquations.Of(system.Residuals, Space, system.Scale) is not { } equations)
            return;
        var inputs = Space.Bind(optimum.Minimum.Point);
        var stage = FirstStageOf(equations, inputs, TakenOut(fit, optimum.AbsorbedMeans), optimum);
        if (stage.Endogenous.Length > MostEndogenousChecked)
            return;

        // Dependence within clusters can multiply a variance by their size, and that over time by any number.
        var dependence = Covariance.Kind == CovarianceKind.Hac ? double.PositiveInfinity
            : meat!.ClusterCounts is [_, ..] counts ? equations.Count / counts.Min()
            : 1;
        var combinations = stage.Combinations();
        var doubted = combinations.Take(MostCombinationsChecked)
            .Where(one => stage.ClassicalF(one, stage.Spare) < SurelyStrongF * dependence).ToArray();
        if (doubted.Length == 0)
            return;

        using var noise = stage.Excluded > MostInstrumentsForRobustF ? null : new FirstStageNoise(stage, equations, Setup, Space, inputs);
        double FOf(double[] one) =>
            noise?.Of(one, stage.Basis([.. combinations.Where(other => other != one)])).EffectiveF ?? stage.ClassicalF(one, stage.Spare);
        if (doubted.Select(FOf).Where(f => f is >= 0 and < WeakF).Order().ToArray() is not [var least, ..])
            return;

        var names = Wording.List(stage.Endogenous.Select(at => Space.Free[at].Name));
        var isOne = stage.Endogenous.Length == 1;
        var hasExactSet = isOne && equations.Parts is [var only] && only.Shape.SameAs(only.Sample.Units) && Options.After is null;
        diagnosis.Warn(
            FindingKind.WeakInstruments,
            $"Weak instruments for {(isOne ? names : $"a combination of {names}")}: the {(noise is null ? "classical" : "effective")} " +
            $"F of the first stage is {Wording.Number(least, 3)}, below {WeakF}. The estimates may be biased towards least squares, and " +
            "their errors too small.",
            $"Find stronger instruments, or report {(hasExactSet ? "AndersonRubinSet" : "StockWrightSet")} in place of the usual interval.",
            stage.Endogenous);
    }
}
