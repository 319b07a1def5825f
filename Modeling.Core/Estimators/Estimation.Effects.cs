namespace Modeling;

/// <summary>An estimator whose model has fixed effects. Its space solves them out whenever it gives the inputs at a point.</summary>
internal abstract partial class Estimation
{
    /// <summary>The effects of a model that has some.</summary>
    private readonly SolvingOut? solvingOut;

    /// <summary>The names of the parameters that they absorb.</summary>
    private IReadOnlySet<string> Absorbed => solvingOut?.Absorbed ?? new HashSet<string>();

    /// <summary>The terms, with any fixed effects as numbers of their own, so that they show which rows a parameter reaches.</summary>
    private Node[] TermsAsWritten => Setup.Effects is { } effects ? Array.ConvertAll(Terms, effects.Moving.Held) : Terms;

    /// <summary>Gives the workspace's inputs at each point of one search that must not depend on any other.</summary>
    /// <param name="held">The values of the first parameters, in place of the space's own.</param>
    /// <param name="draws">A resample's draws, as the only element; or nothing.</param>
    public Func<double[], double[][]> NewBinding(double[][] held, params double[][] draws)
    {
        var path = solvingOut?.NewPath(draws);
        return point =>
        {
            double[][] parameters = [.. held, .. Space.ValuesAt(point).AsSpan(held.Length)];
            return [.. parameters, .. path?.InputsAt(parameters) ?? [], .. draws];
        };
    }

    /// <summary>The free parameters that the fixed effects absorb in a resample.</summary>
    public int[] AbsorbedIn(Func<double[], double[][]> resample, double[] point) => solvingOut?.AbsorbedNear(point, resample, Space) ?? [];

    /// <summary>The inputs under which a sum of weight * dx dx' has the effects concentrated out of it.</summary>
    protected double[][] ConcentratedIn(Node x, Node weight, double[][] inputs) =>
        solvingOut?.Problem.UnderInformation(inputs, Space.Parameters.Length, x, weight) ?? inputs;

    /// <summary>Adds what a reader must know of the effects.</summary>
    private Fit WithEffects(Fit fit, Diagnosis diagnosis)
    {
        if (solvingOut is null)
            return fit;
        diagnosis.Add(solvingOut.Findings(Space));
        fit = fit.WithChoice("Fixed effects", fit.Effects!.Count.Description);
        if (Setup.InfiniteRows is not (> 0 and var infinite))
            return fit;
        fit = fit with { Equations = [fit.Equations[0] with { Dropped = fit.Equations[0].Dropped + infinite }] };
        var dropped = $"{Wording.Count(infinite, "row")} dropped, which the effects alone fit perfectly";
        return fit.WithChoice(Modeling.Fit.InfiniteEffectsTopic, dropped);
    }

    /// <summary>Says what the small-sample factor counted of the effects, or warns if it is their loss that the errors ignore.</summary>
    private Fit WithEffectsCounted(Fit fit, Optimum optimum, Diagnosis diagnosis)
    {
        if (fit.Effects?.Count is not { } count)
            return fit;
        if (SmallSample == SmallSample.Full || optimum.AbsorbedMeans > 0)
            return fit.WithChoice("Parameters counted", count.DescribeCounted(fit.Rank));

        var growth = Math.Sqrt(Observations / Math.Max(Observations - count.Counted, 1));
        if (Options.SmallSample == SmallSample.Automatic && Covariance.IsSandwich && growth > NotableGrowth)
        {
            diagnosis.Warn(
                FindingKind.SmallSample,
                $"These errors do not count the {count.Counted} fixed effects, which would make them " +
                $"{Wording.Number(growth, 2)} times as large.",
                "Cluster by the factor with the most levels, or ask for SmallSample.Full.");
        }
        return fit;
    }
}
