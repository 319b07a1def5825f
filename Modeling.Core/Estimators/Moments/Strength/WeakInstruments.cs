namespace Modeling;

/// <summary>Inference on a linear equation that holds however weak its instruments are.</summary>
public static class WeakInstruments
{
    private const string Purpose = "The Anderson-Rubin test";

    /// <summary>
    /// The F test of Anderson and Rubin (1949) that the coefficient of the one endogenous regressor has a value. It is classical, robust,
    /// clustered or HAC as the fit is.
    /// </summary>
    public static HypothesisTest AndersonRubinTest(this Fit fit, string name, double value) => double.IsFinite(value)
        ? AndersonRubinOf(fit, name).Test(value)
        : throw new ModelingException($"{Purpose} needs a finite value, not {Wording.Number(value)}.");

    /// <summary>
    /// The values that <see cref="AndersonRubinTest"/> does not reject, found exactly. The set may be empty, unbounded or in pieces.
    /// </summary>
    public static IReadOnlyList<ConfidenceInterval> AndersonRubinSet(this Fit fit, string name, double level = 0.95)
    {
        _ = Estimate.CriticalValue(level);
        var pieces = AndersonRubinOf(fit, name).Set(level);
        var limits = Array.Find(Recipe.Of(fit, Purpose).Space.Free, free => free.Name == name)!.Constraint;
        ConfidenceInterval Allowed(ConfidenceInterval one) => new(Math.Max(one.Lower, limits.Lower), Math.Min(one.Upper, limits.Upper));
        return [.. pieces.Select(Allowed).Where(piece => piece.Lower <= piece.Upper)];
    }

    /// <summary>
    /// This fit with the statistics of <see cref="InstrumentStrength"/> among its tests, to print and save. One equation with one
    /// endogenous regressor also gains its 95% Anderson-Rubin set, among the choices.
    /// </summary>
    /// <param name="fit">A GMM fit whose residual is linear in its parameters.</param>
    /// <param name="equation">The equation's name, if the fit has several.</param>
    public static Fit WithInstrumentStrength(this Fit fit, string? equation = null)
    {
        var strength = InstrumentStrength.Of(fit, equation);
        HypothesisTest[] tests =
            [.. strength.Tests.Select(test => fit.Equations.Count > 1 ? test with { Name = $"{equation}: {test.Name}" } : test)];
        fit = fit with { Tests = [.. fit.Tests.Where(old => !Array.Exists(tests, test => test.Name == old.Name)), .. tests] };

        var hasSet = fit is { Equations.Count: 1, Origin: Recipe { Options.After: null } } && !double.IsNaN(strength.KleibergenPaapF);
        if (!hasSet || strength.FirstStageF.Keys.ToArray() is not [var name])
            return fit;
        var set = fit.AndersonRubinSet(name);
        return fit.WithChoice($"Anderson-Rubin 95% set ({name})", set.Count == 0 ? "empty" : string.Join(" and ", set));
    }

    /// <summary>A GMM fit's moments at its estimates, with nothing that only its later steps or its errors need.</summary>
    internal static MomentEstimation EstimationOf(Fit fit, string purpose)
    {
        var recipe = Recipe.Of(fit, purpose);
        if (recipe.Retesting(fit) is not GmmOptions options)
            throw new ModelingException($"{purpose} needs a fit by GMM.");
        return (MomentEstimation)recipe.Create(
            options with { Method = GmmMethod.OneStep, Weighting = Weighting.Instruments, Errors = GmmErrors.Sandwich });
    }

    private static AndersonRubin AndersonRubinOf(Fit fit, string name)
    {
        var estimate = fit[name].Value;
        using var estimation = EstimationOf(fit, Purpose);
        if (fit.Equations.Count > 1 || estimation.Options.After is not null)
            throw new ModelingException($"{Purpose} needs a fit of one equation, with no earlier step. For several, use StockWrightSet.");
        return estimation.WithFirstStage(fit, equation: null, Purpose, (stage, noise, fitted) =>
        {
            var endogenous = Array.ConvertAll(stage.Endogenous, at => estimation.Space.Free[at].Name);
            return endogenous is [var only] && only == name
                ? new AndersonRubin(stage, noise, fitted, estimate, isClassical: !estimation.Covariance.IsSandwich)
                : throw new ModelingException(
                    $"{Purpose} of '{name}' needs its regressor to be the only endogenous one, but the endogenous ones are those of " +
                    $"{Wording.List(endogenous)}. Hold the others with Fixed for a joint test, or use StockWrightSet.");
        });
    }
}
