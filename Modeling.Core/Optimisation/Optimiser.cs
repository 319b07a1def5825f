namespace Modeling;

/// <summary>Runs a method of minimisation, and checks its end point before calling it an optimum.</summary>
internal static class Optimiser
{
    private const int MaxRestarts = 20;
    private const int NewtonIterations = 1_000;
    private const int QuasiNewtonIterations = 10_000;

    public static Minimum Minimise(Objective objective, double[] start, Interval[] domain, OptimiserOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(domain.Length, start.Length);
        var algorithm = Choose(options.Algorithm, objective);
        var order = objective.IsSumOfSquares && algorithm != Algorithm.Newton ? Order.GaussNewton : Order.Hessian;
        var space = new SearchSpace(objective, domain);
        var point = space.FromNatural(start);
        if (start.Length == 0)
            return AtStart(objective.Value(start), StopReason.NothingFree);
        if (LocalModel.At(space, point, order) is not { } model)
            return AtStart(space.Value(point), StopReason.NotFinite);

        var isQuasiNewton = algorithm is Algorithm.Bfgs or Algorithm.LBfgs;
        var iterationLimit = options.MaxIterations ?? (isQuasiNewton ? QuasiNewtonIterations : NewtonIterations);
        var search = new Search(space, options, iterationLimit, point, model.Value);
        if (isQuasiNewton)
        {
            InverseHessian inverse = algorithm == Algorithm.Bfgs ? new FullInverseHessian() : new LimitedInverseHessian();
            new QuasiNewtonMethod(search, inverse, search.Units(model)).Run(new Expansion(model.Value, model.Gradient));
            if (options.Cancellation.IsCancellationRequested)
                return Result(search, algorithm, StopReason.Cancelled, []);
            if (LocalModel.At(space, search.Latest.Point, order, model) is not { } reached)
                return Result(search, algorithm, search.Interruption ?? StopReason.Stalled, Drift.InUnfinished(search));
            model = reached;
        }

        var (reason, runningOff) = Finish(search, ref model);
        if (DeservesSecondAttempt(search, model, reason))
        {
            if (new SecondAttempt(search).Run() is { } lower)
            {
                model = lower;
                search.BeginAgainAt(model.Point, model.Value, options.MaxIterations ?? search.Latest.Iteration + NewtonIterations);
                (reason, runningOff) = Finish(search, ref model);
            }
            else if (options.Cancellation.IsCancellationRequested)
            {
                (reason, runningOff) = (StopReason.Cancelled, []);
            }
        }
        if (IsConvergence(reason) && search.Interruption is null && Mirror.Image(search, model) is { } image)
        {
            model = image;
            search.MoveTo(model.Point, model.Value);
            (reason, runningOff) = Finish(search, ref model);
        }
        var endedAsNewton = options.Algorithm == Algorithm.Automatic && model.Order == Order.Hessian;
        return Result(search, endedAsNewton ? Algorithm.Newton : algorithm, reason, runningOff);

        Minimum AtStart(double value, StopReason reason)
        {
            reason = double.IsFinite(value) ? reason : StopReason.NotFinite;
            double[] inBox = [.. start.Select((x, i) => Math.Clamp(x, space.Lower[i], space.Upper[i]))];
            var convergence = new Convergence(IsConvergence(reason), reason, algorithm, 0, Math.Max(space.Evaluations, 1));
            return new Minimum(inBox, value, convergence, [], []);
        }
    }

    private static Algorithm Choose(Algorithm asked, Objective objective) => asked switch
    {
        Algorithm.Automatic => objective.IsSumOfSquares ? Algorithm.LevenbergMarquardt : Algorithm.Newton,
        Algorithm.LevenbergMarquardt when !objective.IsSumOfSquares => throw new ModelingException(
            "The optimiser's option Algorithm is LevenbergMarquardt, but that needs a sum of squares, as in least squares or GMM. "
            + "Use Automatic or Newton."),
        _ => asked,
    };

    /// <summary>True after a failure, or an end at which some parameter has no effect, unless the caller has chosen otherwise.</summary>
    private static bool DeservesSecondAttempt(Search search, LocalModel model, StopReason reason) =>
        search.Space.IsSumOfSquares && search.Options.Algorithm == Algorithm.Automatic
        && reason != StopReason.Cancelled && search.Latest.Iteration < (search.Options.MaxIterations ?? int.MaxValue)
        && (!IsConvergence(reason) || Enumerable.Range(0, search.Space.Size).Any(model.IsInert));

    /// <summary>Takes Newton or Gauss-Newton steps to an end point, and goes on for as long as probing it finds a better one.</summary>
    private static (StopReason Reason, int[] RunningOff) Finish(Search search, ref LocalModel model)
    {
        for (var restart = 0; ; restart++)
        {
            var method = new NewtonMethod(search, model, switchesWhenSlow: search.Options.Algorithm != Algorithm.LevenbergMarquardt);
            var reason = method.Run();
            model = method.Model;
            if (reason is StopReason.Cancelled or StopReason.NothingFree)
                return (reason, []);
            var noise = new NoiseProbe(search, model);
            if (reason is StopReason.IterationLimit or StopReason.RunningOff)
                return (reason, noise.AddLost(Drift.InUnfinished(search)));

            var probe = new FlatProbe(search, model);
            probe.Run();
            if (probe.Better is not null)
            {
                if (search.Interruption is { } interruption)
                    return (interruption, probe.RunningOff);
                if (restart < MaxRestarts && LocalModel.At(search.Space, probe.Better, model.Order, model) is { } better)
                {
                    model = better;
                    search.MoveTo(model.Point, model.Value);
                    continue;
                }
                reason = StopReason.Stalled;
            }
            var runningOff = probe.RunningOff.Length > 0 ? probe.RunningOff
                : IsConvergence(reason) ? Drift.InConverged(search, model, reason)
                : Drift.InUnfinished(search);
            runningOff = noise.AddLost(runningOff);
            return (runningOff.Length > 0 ? StopReason.RunningOff : model.IsUnresolved ? StopReason.Stalled : reason, runningOff);
        }
    }

    private static Minimum Result(Search search, Algorithm algorithm, StopReason reason, int[] runningOff)
    {
        var ((iterations, point, value), space) = (search.Latest, search.Space);
        int[] atBound = [.. Enumerable.Range(0, point.Length).Where(i => space.IsOnBound(point, i))];
        var convergence = new Convergence(IsConvergence(reason), reason, algorithm, iterations, space.Evaluations);
        return new Minimum(space.ToNatural(point), value, convergence, atBound, runningOff);
    }

    private static bool IsConvergence(StopReason reason) =>
        reason is StopReason.SmallStep or StopReason.SmallGradient or StopReason.RoundingLimit or StopReason.NothingFree;
}
