namespace Modeling;

/// <summary>
/// The effects along one search. Each solution starts from the best so far, so searches that must not depend on each other, as
/// replications must not, have a path each.
/// </summary>
/// <param name="problem">Finds the solutions.</param>
/// <param name="draws">A resample's draws, as the only element; or nothing.</param>
/// <param name="origin">A solution from which to find the first.</param>
/// <param name="isOriginOwn">True when that was found under the same draws.</param>
internal sealed class EffectsPath(EffectsProblem problem, double[][] draws, SolvedEffects? origin, bool isOriginOwn)
{
    private SolvedEffects? best = isOriginOwn ? origin : null;
    private SolvedEffects? latest;

    /// <summary>The solution that serves at some values of the parameters; null if none is found.</summary>
    public SolvedEffects? At(double[][] parameters)
    {
        bool Serves(SolvedEffects? known) => known is not null
            && (problem.IsLinear || known.Parameters.Zip(parameters).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second)));
        if (Array.Find([latest, best], Serves) is { } serving)
            return serving;
        latest = problem.Solve(parameters, draws, best ?? origin);
        if (best is null || latest?.Optimum.Loss <= best.Optimum.Loss)
            best = latest;
        return latest;
    }

    /// <summary>
    /// The values of the moving effects' inputs. With no solution the objective must not be a number. If it is none at effects of zero,
    /// those are given, so that a message can trace the cause.
    /// </summary>
    public double[][] InputsAt(double[][] parameters) =>
        At(parameters)?.Inputs ?? problem.InputsAt(problem.IsFiniteAtZero(parameters, draws) ? double.NaN : 0);
}
