using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Brings one factor's effects near their optimum, with the others held. Its levels then share no row, so each has a trust region of its
/// own, and one that is far off, as the effect of a flow of billions is from 0, does not hold up the rest.
/// </summary>
internal sealed class LevelSearch(Grouping grouping, Func<double[], RowLosses> evaluate)
{
    /// <summary>Enough for a radius to grow from 1 to the size of any data, and for Newton's method to finish.</summary>
    private const int MostRounds = 100;

    /// <summary>A level is near its optimum when a Newton step gains within this share of what a parabola promises.</summary>
    private const double Parabolic = 0.15;

    /// <summary>A gain below this share of the level's loss, or of the mean level's, is too near its rounding to be judged.</summary>
    private const double Negligible = 1e-11;

    // A radius grows after a step that reached it and succeeded, and shrinks to a share of one that failed.
    private const double Growth = 2;
    private const double Shrinkage = 0.25;

    private readonly double[] radii = new double[grouping.Count];
    private readonly bool[] isNear = new bool[grouping.Count];

    public RowLosses From(RowLosses rows)
    {
        var levels = SumsOf(rows);
        for (var level = 0; level < radii.Length; level++)
            radii[level] = FirstRadius(-levels.Slopes[level] / levels.Curvatures[level]);
        for (var round = 0; round < MostRounds && isNear.AsSpan().Contains(false); round++)
        {
            double[] steps = [.. Enumerable.Range(0, grouping.Count).Select(level => StepOf(level, levels))];
            double[] sums = [.. rows.Sums];
            grouping.AddTo(sums, steps);
            var trial = evaluate(sums);
            var reached = SumsOf(trial);
            var isBetter = Judge(steps, levels, reached, rows.Size / grouping.Count);
            (rows, levels) = (Chosen(rows, trial, isBetter), levels.Or(reached, isBetter));
        }
        return rows;
    }

    /// <summary>Where an exponential mean is far too small, Newton's step is far too long, and log(1 + step) is exact.</summary>
    private static double FirstRadius(double newton) => double.IsFinite(newton) ? Math.Max(1, Math.Log(1 + Math.Abs(newton))) : 1;

    private LevelSums SumsOf(RowLosses rows) => new(grouping.Sums(rows.Losses), grouping.Sums(rows.Slopes), grouping.Sums(rows.Curvatures));

    private double StepOf(int level, LevelSums at) => at.Curvatures[level] > 0
        ? Math.Clamp(-at.Slopes[level] / at.Curvatures[level], -radii[level], radii[level])
        : -Math.Sign(at.Slopes[level]) * radii[level];

    /// <summary>Says which levels have gained, and updates their radii.</summary>
    private bool[] Judge(double[] steps, LevelSums before, LevelSums after, double meanLoss)
    {
        var isBetter = new bool[steps.Length];
        for (var level = 0; level < steps.Length; level++)
        {
            var (step, gain) = (steps[level], before.Losses[level] - after.Losses[level]);
            var promised = -step * (before.Slopes[level] + before.Curvatures[level] * step / 2);
            var isAtRadius = Math.Abs(step) == radii[level];
            var isNegligible = promised <= Negligible * Math.Max(Math.Abs(before.Losses[level]), meanLoss);
            isBetter[level] = gain >= 0 && double.IsFinite(gain + after.Slopes[level] + after.Curvatures[level]);
            if (isAtRadius && isBetter[level])
                radii[level] *= Growth;
            else
                isNear[level] |= isNegligible || Math.Abs(gain / promised - 1) < Parabolic;
            if (!isBetter[level] && !isNegligible)
                radii[level] = Shrinkage * Math.Abs(step);
        }
        return isBetter;
    }

    /// <summary>The trial, in which the rows of the levels that did not gain are put back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowLosses Chosen(RowLosses old, RowLosses trial, bool[] isBetter)
    {
        var (sums, losses, slopes, curvatures) = trial;
        var levels = grouping.Levels;
        for (var row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0 && !isBetter[levels[row]])
            {
                (sums[row], losses[row]) = (old.Sums[row], old.Losses[row]);
                (slopes[row], curvatures[row]) = (old.Slopes[row], old.Curvatures[row]);
            }
        }
        return new(sums, losses, slopes, curvatures);
    }

    private sealed record LevelSums(double[] Losses, double[] Slopes, double[] Curvatures)
    {
        /// <summary>These sums, or the others at the levels that take them.</summary>
        public LevelSums Or(LevelSums others, bool[] takes)
        {
            double[] Either(double[] own, double[] other) => [.. own.Select((sum, level) => takes[level] ? other[level] : sum)];
            return new(Either(Losses, others.Losses), Either(Slopes, others.Slopes), Either(Curvatures, others.Curvatures));
        }
    }
}
