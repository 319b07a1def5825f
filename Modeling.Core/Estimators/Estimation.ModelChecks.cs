namespace Modeling;

/// <summary>The checks of a fit that read the model as it was written: its conditions, its jumps and its integrals.</summary>
internal abstract partial class Estimation
{
    /// <summary>The terms of an objective that is a sum, up to a factor; null for any other objective.</summary>
    protected virtual Node? Losses => null;

    private Fit WithModelChecked(Fit fit, Estimated estimated, Func<FitOptions, Estimation> create, Diagnosis diagnosis)
    {
        var written = Graph.Order([.. Models.SelectMany(model => model.Tensors)], tensor => tensor is not MissingTest);
        var point = estimated.Optimum.Minimum.Point;
        diagnosis.Add(ConditionCheck.Findings(written, Terms));
        if (fit.Convergence.Reason != StopReason.Cancelled && JumpProbe.Suspects(written) is { Length: > 0 } suspects)
            diagnosis.Add(new JumpProbe(Terms, Space, point, fit.Estimates, suspects).Findings(Options.Engine, Partition));
        if (diagnosis.IsReliable && estimated.Step is { } step && CornerProbe.Suspects(written) is [_, ..] corners && Losses is { } losses)
        {
            var probe = new CornerProbe(losses, Space, point, estimated.Variances, corners);
            diagnosis.Add(probe.Findings(step.Curvature, Options.Engine, Partition));
        }

        GaussRule[] rules = [.. written.OfType<Numbers>().Select(numbers => numbers.Rule).OfType<GaussRule>().Distinct()];
        if (rules.Length == 0 || !fit.Converged || estimated.Step is null)
            return fit;
        var check = new QuadratureCheck(rules, Space.Free, estimated.Step.Curvature, estimated.Variances);
        var (summary, findings) = check.Run(Expand(estimated.Optimum), finer => ExpandWith(finer, estimated.Optimum, create));
        diagnosis.Add(findings);
        return fit.WithChoice("Quadrature", summary);
    }

    /// <summary>The objective near the same point, and under the same weight, with finer rules for its integrals.</summary>
    private Expansion ExpandWith(Refinement finer, Optimum optimum, Func<FitOptions, Estimation> create)
    {
        using var other = create(OptionsAsSettled with { Refinement = finer, HeldWeight = optimum.Weight });
        var point = optimum.Minimum.Point;
        return other.Solve(new(point, other.Space.Bind, new() { MaxIterations = 0 })).Objective.Expand(point, ErrorOrder);
    }

    /// <param name="Optimum">Where the search ended.</param>
    /// <param name="Step">The curvature there; null if it is of no use.</param>
    /// <param name="Variances">Those of this step's free parameters.</param>
    protected sealed record Estimated(Optimum Optimum, Linearisation? Step, double[] Variances);
}
