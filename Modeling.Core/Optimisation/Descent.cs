namespace Modeling;

/// <summary>Runs a method to its end, and checks that point before calling it an optimum.</summary>
internal static class Descent
{
    /// <summary>Probes that keep finding lower points show that the derivatives are no guide.</summary>
    private const int MostResumptions = 20;

    /// <summary>Descends from the search's latest point, and keeps no gain that was only rounding.</summary>
    public static Ending Run(Search search, LocalModel model) => Relapse.Undone(search, ToVerdict(search, model));

    /// <summary>Goes on for as long as probing the end finds a better point.</summary>
    private static Ending ToVerdict(Search search, LocalModel model)
    {
        for (var resumptions = 0; ; resumptions++)
        {
            var ending = ToStoppingRule(search, model);
            if (ending.Reason is StopReason.Cancelled or StopReason.NothingFree)
                return ending;

            // Beyond noise or a spike, whatever a probe found would be more of the same.
            var verdict = new Verdict(search, ending);
            if (ending.Reason is StopReason.IterationLimit or StopReason.RunningOff || verdict.IsInRounding)
                return verdict.Given([]);

            var probe = new FlatProbe(search, ending.Model);
            probe.Run();
            var lower = probe.Better ?? probe.Inflection?.LowerPoint();
            if (lower is null || StoppingRules.RangeExhausted(ending.Model))
                return probe.Inflection?.Overrule(verdict.Given([])) ?? verdict.Given(probe.RunningOff);
            if (search.Interruption is { } interruption)
                return ending with { Reason = interruption, RunningOff = probe.RunningOff };

            var better = resumptions < MostResumptions ? ending.Model.MovedTo(lower) : null;
            if (better is null)
                return new Verdict(search, ending.Unconverged()).Given(probe.RunningOff);
            model = better;
            search.MoveTo(model.Point, model.Value);
        }
    }

    /// <summary>Runs the method that the options ask for, with no check of its end.</summary>
    public static Ending ToStoppingRule(Search search, LocalModel model)
    {
        if (!search.Space.AvoidsHessian)
            return new NewtonMethod(search, model).Run();

        var start = search.Latest;
        new QuasiNewtonMethod(search, model).Run();
        if (search.IsCancelled)
            return new Ending(StopReason.Cancelled, model);
        var reached = search.Latest == start ? model : model.MovedTo(search.Latest.Point);
        return reached is null ? new Ending(search.Interruption ?? StopReason.Stalled, model) : new NewtonMethod(search, reached).Run();
    }
}
