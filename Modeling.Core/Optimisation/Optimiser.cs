namespace Modeling;

/// <summary>Minimises an objective: one descent from the start, and others if that one fails.</summary>
internal static class Optimiser
{
    // Searches that succeed seldom need a tenth as many. A quasi-Newton step is far cheaper than Newton's, and gains less.
    private const int NewtonIterations = 1_000;
    private const int QuasiNewtonIterations = 10_000;

    /// <param name="objective">The function.</param>
    /// <param name="start">The first point.</param>
    /// <param name="domain">The range of each coordinate.</param>
    /// <param name="options">How to search.</param>
    /// <param name="isGuess">Whether the start is only a guess, and not an estimate or one of many.</param>
    public static Minimum Minimise(
        Objective objective, double[] start, Interval[] domain, OptimiserOptions options, bool isGuess = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(domain.Length, start.Length);
        var algorithm = Choose(options.Algorithm, objective);

        // A caller who limits the iterations, or who avoids the Hessian, gets just the steps that were asked for.
        var thinned = start.Length > 0 && options is { MaxIterations: null, AvoidsHessian: false } ? objective.Thinned() : null;
        var space = new SearchSpace(objective, domain) { AvoidsHessian = options.AvoidsHessian, IsLarge = thinned is not null };
        if (start.Length == 0)
            return WithoutSearch(space, start, objective.Value(start), StopReason.NothingFree, algorithm);

        var point = space.FromNatural(start);
        var order = objective.IsSumOfSquares && algorithm != Algorithm.Newton ? Order.GaussNewton : Order.Hessian;
        var pilot = isGuess && thinned is not null ? Pilot.Run(new(thinned, domain), space, point, order, options) : null;
        if ((pilot?.Model ?? LocalModel.At(space, point, order)) is not { } model)
            return WithoutSearch(space, start, space.Value(point), StopReason.NotFinite, algorithm);

        var startValue = pilot?.Search.Start.Value ?? model.Value;
        var search = new Search(space, options, options.MaxIterations ?? UsualLimit(space), point, startValue);
        if (pilot is not null)
            search.TakeOver(pilot.Value.Search, model);
        var first = Descent.Run(search, model);

        var others = new OtherStarts(search, first);
        var ending = first;
        if (MayTryAgain(search, first) && objective.IsSumOfSquares && options.Algorithm == Algorithm.Automatic)
            ending = GoOnFrom(new SecondAttempt(search, first).Run(), search, first);
        else if (MayTryAgain(search, first) && !objective.IsSumOfSquares && isGuess)
            ending = GoOnFrom(others.Run(), search, first);

        return Result(search, WithSignsOfStart(search, ending), algorithm) with
        {
            OtherStarts = others.Count,
            IsFromOtherStart = others.Count > 0 && ending.Model != first.Model,
        };
    }

    private static Algorithm Choose(Algorithm asked, Objective objective) => asked switch
    {
        Algorithm.Automatic => objective.IsSumOfSquares ? Algorithm.LevenbergMarquardt : Algorithm.Newton,
        Algorithm.LevenbergMarquardt when !objective.IsSumOfSquares => throw new ModelingException(
            "The optimiser's option Algorithm is LevenbergMarquardt, but that needs a sum of squares, as in least squares or GMM. "
            + "Use Automatic or Newton."),
        _ => asked,
    };

    private static int UsualLimit(SearchSpace space) => space.AvoidsHessian ? QuasiNewtonIterations : NewtonIterations;

    /// <summary>A caller who limits the iterations gets no more than that.</summary>
    private static bool MayTryAgain(Search search, Ending ending)
    {
        var hasIterationsLeft = search.Latest.Iteration < (search.Options.MaxIterations ?? int.MaxValue);
        return hasIterationsLeft && ending.Reason != StopReason.Cancelled;
    }

    /// <summary>A point that another attempt has found is searched from and judged like any other.</summary>
    private static Ending GoOnFrom(LocalModel? found, Search search, Ending first)
    {
        if (found is null)
            return search.IsCancelled && !first.IsConvergence ? new Ending(StopReason.Cancelled, first.Model) : first;
        search.BeginAgainAt(found.Point, found.Value, search.Options.MaxIterations ?? search.Latest.Iteration + UsualLimit(search.Space));
        return Descent.Run(search, found);
    }

    private static Ending WithSignsOfStart(Search search, Ending ending)
    {
        if (!ending.IsConvergence || search.Interruption is not null || Mirror.Image(search, ending.Model) is not { } image)
            return ending;
        search.MoveTo(image.Point, image.Value);
        return Descent.Run(search, image);
    }

    private static Minimum WithoutSearch(SearchSpace space, double[] start, double value, StopReason reason, Algorithm algorithm)
    {
        if (!double.IsFinite(value))
            reason = StopReason.NotFinite;
        double[] inBox = [.. start.Select((x, i) => Math.Clamp(x, space.Lower[i], space.Upper[i]))];
        var convergence = new Convergence(reason == StopReason.NothingFree, reason, algorithm, 0, Math.Max(space.Evaluations, 1));
        return new Minimum(inBox, value, convergence, [], []);
    }

    private static Minimum Result(Search search, Ending ending, Algorithm algorithm)
    {
        var (space, model) = (search.Space, ending.Model);
        if (search.Options.Algorithm == Algorithm.Automatic && model.Order == Order.Hessian)
            algorithm = Algorithm.Newton;
        var limits = Limit.OfEach(search, ending);
        var unidentified = model.Measured is null ? null : model.Unidentified();

        var probe = new NoiseProbe(search, model);
        var mayBeNoisy = (ending.Reason == StopReason.Stalled || ending.RunningOff.Length > 0) && !ending.IsSpike && ending.Wall is null;
        var noise = mayBeNoisy ? probe.Unexplained() : 0;
        if (ending.RunningOff.Length > 0 && probe.LastClearVisit(noise) is { } clear && search.Interruption is null)
            search.MoveTo(clear.Point, clear.Value);

        var end = search.Latest;
        var convergence = new Convergence(ending.IsConvergence, ending.Reason, algorithm, end.Iteration, space.Evaluations);
        int[] atBound = [.. space.Coordinates.Where(i => space.IsOnBound(end.Point, i))];
        return new Minimum(space.ToNatural(end.Point), end.Value, convergence, atBound, ending.RunningOff)
        {
            Limits = limits,
            Wall = ending.Wall,
            Noise = noise,
            IsSpike = ending.IsSpike,
            Unidentified = unidentified,
        };
    }
}
