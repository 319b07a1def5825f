namespace Modeling;

/// <summary>
/// Short searches from a few other starts, for an objective that is no sum of squares and whose first search has ended badly.
/// Only a regular optimum counts as a success, so a mixture's spike is never chosen. An end in noise also gives way to a clear limit.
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

    /// <summary>A point is a spike if some coordinate is this many times more sharply determined there than at a regular optimum.</summary>
    private const double Spike = 1e4;

    /// <summary>
    /// A start is far from the data if it costs each observation this much log-likelihood, as one that is over four deviations off does.
    /// One class can then be so much further off than another that it gets no observations.
    /// </summary>
    private const double FarFromData = 10;

    // On the way to a true limit the gains die away, so the last quarter of the iterations gains far less than 1 in log-likelihood.
    private const double LateShare = 0.75;
    private const double Apace = 1;

    /// <summary>A shorter search may still be making its ordinary gains in its last quarter.</summary>
    private const int FewestToTell = 20;

    /// <summary>A search in noise keeps the lowest errors that it meets, which are at most this many times their deviation.</summary>
    private const double NoisyLead = 100;

    private LocalModel? _best;
    private double _noiseAtEnd;

    // If the first search ended in noise: its last point that was clear of it, and the lowest such point of the others if that is lower.
    private Visit? _lastClear;
    private Visit? _clearer;

    private int _arrivals;

    /// <summary>How many starts have been tried.</summary>
    public int Count { get; private set; }

    private SearchSpace Space => first.Space;

    /// <summary>A point that is better than the first search's end; null if none is found, or none need be sought.</summary>
    public LocalModel? Run()
    {
        var hasFailed = !IsRegular(ending);
        if (SeemsConvex() || !(hasFailed || WasFarFromData()))
            return null;

        // A mixture that starts far from its data often converges with one class on a few stray observations.
        var twins = Twins.Of(Space, first.Start.Point);
        if (!hasFailed && !twins.AreFound)
            return null;

        if (!ending.IsConvergence && !ending.IsSpike)
        {
            _noiseAtEnd = Scatter.At(Space, first.Latest.Point);
            _lastClear = new NoiseProbe(first, ending.Model).LastClearVisit(_noiseAtEnd);
        }

        var starts = new FreshStarts(first, ending, twins, isEndAbsurd: HasNoFloor());
        foreach (var start in starts.All().Take(MostStarts))
        {
            SetOutFrom(start);
            if (first.IsCancelled || (Count >= starts.PlainCount && _arrivals >= Agreement))
                break;
        }
        if (_best is not null && Improves(_best) && !(_clearer?.Value < _best.Value - Margin(_best.Value)))
            return _best;
        return _clearer is { } visit ? LocalModel.At(Space, visit.Point, Order.Hessian) : null;
    }

    private static bool IsRegular(Ending end) => end.IsConvergence && !end.Model.IsSingular;

    /// <summary>
    /// A convex objective, such as a logit's, has no other optimum to find. One with an idle coordinate may hide its shape,
    /// and so may a bound that leaves others with no effect, as a share of 0 does.
    /// </summary>
    private bool SeemsConvex()
    {
        var isIdleAtBound = ending.Model.IsSingular && Space.Coordinates.Any(i => Space.IsOnBound(ending.Model.Point, i));
        return !first.HasCurvedDown && !isIdleAtBound && (ending.IsConvergence || !first.LargestScale.Contains(0));
    }

    private bool WasFarFromData() => first.Start.Value - first.Latest.Value > FarFromData * Space.Observations;

    private void SetOutFrom(double[] point)
    {
        if (LocalModel.At(Space, point, Order.Hessian) is not { } model)
            return;
        Count++;
        var aside = first.Aside(point, model.Value, Space.AvoidsHessian ? QuasiNewtonIterations : NewtonIterations, Tolerance);
        var end = Descent.ToStoppingRule(aside, model);
        var value = aside.Latest.Value;
        NoteIfClearer(aside, end);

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

    /// <summary>A limit that is approached from above is the answer if it is lower. A spike or noise, however low, is none.</summary>
    private bool Improves(LocalModel regular)
    {
        if (AreAlike(regular.Value, first.Latest.Value))
            return false;
        return regular.Value < first.Latest.Value || IsSpikeBeside(regular) || HasNoFloor() || LeadIsNoise(regular);
    }

    private bool IsSpikeBeside(LocalModel regular) =>
        ending.IsSpike || Space.Coordinates.Any(i => ending.Model.Scale[i] > Spike * regular.Scale[i]);

    /// <summary>
    /// True when a likelihood was still growing apace as its search ran off, as it does on a spike or with a share beyond 1.
    /// A search that was only cut short may be on its way to an optimum, so it must be growing by as much for each observation.
    /// </summary>
    private bool HasNoFloor()
    {
        if (Space.Observations is not { } observations || ending.IsConvergence || first.Latest.Iteration < FewestToTell)
            return false;
        var lateGain = first.Path.Last(visit => visit.Iteration <= LateShare * first.Latest.Iteration).Value - first.Latest.Value;
        if (ending.Reason == StopReason.IterationLimit)
            return lateGain > Apace * observations;
        return ending.RunningOff.Length > 0 && lateGain > Apace;
    }

    private bool LeadIsNoise(LocalModel regular) => regular.Value - first.Latest.Value < NoisyLead * _noiseAtEnd;

    /// <summary>
    /// A search that met noise early has left the other parameters short of their limit. Another may get further before it does.
    /// </summary>
    private void NoteIfClearer(Search aside, Ending end)
    {
        if (_lastClear is not { } known || end.Model.IsUnresolved)
            return;
        var clear = new NoiseProbe(aside, end.Model).LastClearVisit(Scatter.At(Space, aside.Latest.Point));
        var toBeat = (_clearer ?? known).Value;
        if (clear?.Value < toBeat - Margin(toBeat))
            _clearer = clear;
    }

    private bool AreAlike(double value, double other) => Math.Abs(value - other) <= Margin(other);

    private double Margin(double value) => Alike * Math.Max(Math.Abs(value), Space.Observations ?? 0);
}
