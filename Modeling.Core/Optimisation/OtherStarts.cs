namespace Modeling;

/// <summary>
/// Short searches from a few other starts, for an objective that is no sum of squares and whose first search has ended badly.
/// Only a regular optimum counts as a success, so a mixture's spike is never chosen.
/// </summary>
internal sealed class OtherStarts(Search first, Ending ending)
{
    /// <summary>Values within this share of the objective's size are the same optimum, or the same limit.</summary>
    public const double Alike = 1e-7;

    /// <summary>With <see cref="Agreement"/>, this keeps a hopeless model to a few times the cost of one search.</summary>
    private const int MostStarts = 7;

    /// <summary>Once this many starts have ended as well as the best known, more are unlikely to do better.</summary>
    private const int Agreement = 2;

    // From a start on the scale of the data, Newton's method needs a few dozen iterations at most, and BFGS ten times as many.
    private const int NewtonIterations = 60;
    private const int QuasiNewtonIterations = 600;

    /// <summary>This tells optima apart. The best is searched from again, to the user's tolerance.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>Twins are looked for among at most this many coordinates, since each costs an evaluation.</summary>
    private const int MostForTwins = 100;

    /// <summary>A point is a spike if some coordinate is this many times more sharply determined there than at a regular optimum.</summary>
    private const double Spike = 1e4;

    /// <summary>
    /// A start is far from the data if it costs each observation this much log-likelihood, as one that is over four deviations off does.
    /// One class can then be so much further off than another that it gets no observations.
    /// </summary>
    private const double FarFromData = 10;

    private LocalModel? _best;
    private int _arrivals;

    /// <summary>How many starts have been tried.</summary>
    public int Count { get; private set; }

    private SearchSpace Space => first.Space;

    /// <summary>A regular optimum that is better than the first search's end; null if none is found, or none need be sought.</summary>
    public LocalModel? Run()
    {
        var hasFailed = !IsRegular(ending);
        if (SeemsConvex() || !(hasFailed || WasFarFromData()))
            return null;

        // A mixture that starts far from its data often converges with one class on a few stray observations.
        var twins = Space.Size <= MostForTwins ? Twins.Of(Space, first.Start.Point) : [];
        if (!hasFailed && twins.Length == 0)
            return null;

        var starts = new FreshStarts(first, ending, twins);
        foreach (var start in starts.All().Take(MostStarts))
        {
            SetOutFrom(start);
            if (first.IsCancelled || (Count >= starts.PlainSplits().Length && _arrivals >= Agreement))
                break;
        }
        return _best is not null && Improves(_best) ? _best : null;
    }

    private static bool IsRegular(Ending end) => end.IsConvergence && !end.Model.IsSingular;

    /// <summary>
    /// A convex objective, such as a logit's, has no other optimum to find. One with an idle coordinate may hide its shape.
    /// </summary>
    private bool SeemsConvex() => !first.HasCurvedDown && (ending.IsConvergence || !first.LargestScale.Contains(0));

    private bool WasFarFromData() => first.Start.Value - first.Latest.Value > FarFromData * Space.Observations;

    private void SetOutFrom(double[] point)
    {
        if (LocalModel.At(Space, point, Order.Hessian) is not { } model)
            return;
        Count++;
        var aside = first.Aside(point, model.Value, Space.AvoidsHessian ? QuasiNewtonIterations : NewtonIterations, Tolerance);
        var end = Descent.ToStoppingRule(aside, model);
        var value = aside.Latest.Value;

        // An end that is known already needs no verdict.
        var best = _best is not null && Improves(_best) ? _best.Value : first.Latest.Value;
        if (AreAlike(value, best))
        {
            _arrivals++;
            return;
        }
        if (!end.IsConvergence || value > _best?.Value || AreAlike(value, _best?.Value ?? double.NaN))
            return;
        end = Descent.Run(aside, end.Model);
        if (!IsRegular(end))
            return;
        _best = end.Model;
        if (Improves(_best))
            _arrivals = 1;
    }

    /// <summary>A limit that is approached from above is the answer if it is lower. A spike, however low, is none.</summary>
    private bool Improves(LocalModel regular)
    {
        if (AreAlike(regular.Value, first.Latest.Value))
            return false;
        return regular.Value < first.Latest.Value || Space.Coordinates.Any(i => ending.Model.Scale[i] > Spike * regular.Scale[i]);
    }

    private bool AreAlike(double value, double other) =>
        Math.Abs(value - other) <= Alike * Math.Max(Math.Abs(other), Space.Observations ?? 0);
}
