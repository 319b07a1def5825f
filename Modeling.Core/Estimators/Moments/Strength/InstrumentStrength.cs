namespace Modeling;

/// <summary>
/// How well the excluded instruments of a linear equation explain its endogenous regressors, each of which goes by the name of its
/// coefficient. The robust statistics are clustered or HAC if the fit is, and NaN if there are too few clusters for them.
/// </summary>
public sealed class InstrumentStrength
{
    private InstrumentStrength(FirstStage stage, FirstStageNoise noise, ParameterElement[] free)
    {
        var (excluded, basis, each) = (stage.Excluded, stage.Basis(), Matrix.Identity(stage.Endogenous.Length));
        var (classical, robust) = (new OrderedDictionary<string, HypothesisTest>(), new OrderedDictionary<string, HypothesisTest>());
        foreach (var (at, place) in stage.Endogenous.Index())
        {
            var (name, alone) = (free[place].Name, each.Row(at).ToArray());
            var coefficients = noise.Of(alone, basis);
            classical[name] = HypothesisTest.F($"First-stage F ({name})", stage.ClassicalF(alone, excluded), excluded, stage.Freedom);
            robust[name] = HypothesisTest.F($"Robust first-stage F ({name})", coefficients.Wald / excluded, excluded, noise.Freedom);
            EffectiveF = stage.Endogenous.Length == 1 ? coefficients.EffectiveF : null;
        }
        (FirstStageF, RobustFirstStageF) = (classical, robust);

        // The rank tests ask whether the weakest combination loads on what the others leave of the instruments.
        var combinations = stage.Combinations();
        var (weakest, spare) = (combinations[0], stage.Basis(combinations[1..]));
        var loadings = noise.Of(weakest, spare);
        CraggDonaldF = stage.ClassicalF(weakest, excluded);
        KleibergenPaapF = loadings.Wald / excluded;

        // Under the hypothesis, only the controls explain it.
        var restricted = new FirstStageNoise.Regression(0, weakest, (stage.Fitted - stage.Added) * weakest);
        var score = loadings with { Variance = noise.Variance(restricted, spare, isScaled: false) };
        KleibergenPaapLM = HypothesisTest.ChiSquared("Kleibergen-Paap LM", score.Wald, stage.Spare);
    }

    /// <summary>For each endogenous regressor, the homoskedastic F test of the excluded instruments.</summary>
    public IReadOnlyDictionary<string, HypothesisTest> FirstStageF { get; }

    /// <summary>The same with a sandwich, and the small-sample factor of least squares.</summary>
    public IReadOnlyDictionary<string, HypothesisTest> RobustFirstStageF { get; }

    /// <summary>The effective F of Montiel Olea and Pflueger (2013); null with several endogenous regressors.</summary>
    public double? EffectiveF { get; }

    /// <summary>The least homoskedastic F of any combination of the endogenous regressors, as in Cragg and Donald (1993).</summary>
    public double CraggDonaldF { get; }

    /// <summary>Its robust counterpart, the Wald F of Kleibergen and Paap (2006).</summary>
    public double KleibergenPaapF { get; }

    /// <summary>Their test of the hypothesis that the equation is not identified.</summary>
    public HypothesisTest KleibergenPaapLM { get; }

    /// <summary>All the statistics. Those that are compared with tabulated values, and not with a distribution, have no p-value.</summary>
    internal IEnumerable<HypothesisTest> Tests
    {
        get
        {
            HypothesisTest Plain(string name, double f) => new(name, f, FirstStageF.Values.First().DegreesOfFreedom, null);
            return
            [
                .. FirstStageF.Values, .. RobustFirstStageF.Values,
                .. EffectiveF is { } effective ? new[] { Plain("Effective F", effective) } : [],
                Plain("Cragg-Donald F", CraggDonaldF), Plain("Kleibergen-Paap F", KleibergenPaapF), KleibergenPaapLM,
            ];
        }
    }

    /// <summary>The statistics of a GMM fit whose residual is linear in its parameters.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="equation">The equation's name, if the fit has several.</param>
    public static InstrumentStrength Of(Fit fit, string? equation = null)
    {
        const string Purpose = "The strength of instruments";
        using var estimation = WeakInstruments.EstimationOf(fit, Purpose);
        var free = estimation.Space.Free;
        return estimation.WithFirstStage(fit, equation, Purpose, (stage, noise, _) => new InstrumentStrength(stage, noise, free));
    }

    /// <summary>One line for each statistic.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Tests);
}
