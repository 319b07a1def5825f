namespace Modeling;

/// <summary>Says how far the estimates and their errors would move if a model's integrals had more nodes.</summary>
/// <param name="rules">The model's rules.</param>
/// <param name="parameters">The free parameters.</param>
/// <param name="curvature">The objective's curvature at the estimates.</param>
/// <param name="variances">Their variances.</param>
internal sealed class QuadratureCheck(GaussRule[] rules, ParameterElement[] parameters, CurvatureFactor curvature, double[] variances)
{
    /// <summary>A move of this share of a standard error changes a z statistic by 0.1, or by a tenth.</summary>
    private const double Noticeable = 0.1;

    /// <summary>Nested rules multiply their costs, so they share this growth, down to <see cref="LeastGrowth"/> each.</summary>
    private const double Growth = 2;

    /// <summary>A rule that gains fewer nodes than this would have much the same error.</summary>
    private const double LeastGrowth = 1.4;

    /// <summary>Further estimates would only lengthen the message.</summary>
    private const int MostNamed = 6;

    /// <summary>A line for the fit's choices, and the findings.</summary>
    /// <param name="own">The objective near the estimates.</param>
    /// <param name="expand">Gives the same with finer rules.</param>
    public (string Summary, Finding[] Findings) Run(Expansion own, Func<Refinement, Expansion> expand)
    {
        var nodes = $"{Sizes(rules)} nodes";
        int[] judged = [.. Enumerable.Range(0, variances.Length).Where(at => variances[at] > 0)];
        if (judged.Length == 0)
            return ($"{nodes}, not checked, since there are no standard errors to compare with", []);

        var finer = rules.ToDictionary(rule => rule, rule => rule.Finer(Math.Max(Math.Pow(Growth, 1.0 / rules.Length), LeastGrowth)));
        var more = Sizes(finer.Values);
        Expansion other;
        try
        {
            other = expand(new(finer));
        }
        catch (ModelingException failure) when (!failure.IsOfMachine)
        {
            var cause = $"The quadrature with {nodes} could not be checked with {more}. {failure.Message}";
            return ($"{nodes}, not checked", [new(FindingKind.CoarseQuadrature, cause, "Fit again with more nodes, and compare.")]);
        }

        // Across a bound, the objective may curve the wrong way under either rule.
        var factor = FactorOf(other) ?? (FactorOf(own) is null ? curvature : null);
        var moves = Moves(factor ?? curvature, other.Gradient.Plus(-1, own.Gradient));
        var growths = factor is null ? [.. judged.Select(_ => double.NaN)] : Growths(factor, judged);
        double Worst(int i) => double.IsNaN(growths[i]) ? double.PositiveInfinity : Math.Max(moves[judged[i]], Math.Abs(growths[i]));
        int[] noticed = [.. Enumerable.Range(0, judged.Length).Where(i => !(Worst(i) < Noticeable)).OrderByDescending(Worst)];
        var effect = Effect(judged.Max(at => moves[at]), growths);
        var summary = $"{nodes}; with {more}, {effect}";
        if (noticed.Length == 0)
            return (summary, []);

        string[] names = [.. noticed.Select(i => parameters[judged[i]].Name)];
        var finding = new Finding(
            FindingKind.CoarseQuadrature,
            $"The quadrature is too coarse for {Wording.List(names, MostNamed)}: with {more} nodes in place of {Sizes(rules)}, {effect}.",
            "Give it more nodes. If the estimates never settle, the integrand is too sharp or has a kink, as with large groups: " +
            "centre and scale the nodes for each group, or split the integral at the kink.");
        return (summary, [finding with { Parameters = names, MakesUnreliable = true }]);
    }

    private static string Sizes(IEnumerable<GaussRule> all) => string.Join(" x ", all.Select(rule => rule.Axis.Length));

    private static string Effect(double move, double[] growths)
    {
        const double Trifling = 1e-3;
        var growth = growths.Max(Math.Abs);
        if (Array.Exists(growths, double.IsNaN))
            return "this point would be no optimum";
        if (move < Trifling && growth < Trifling)
            return $"no estimate or error would move by {Wording.Number(Trifling)} of an error";
        return $"estimates would move by up to {Wording.Number(move, 2)} standard errors, and errors by {Wording.Number(100 * growth, 2)}%";
    }

    /// <summary>Null unless the curvature is that of a minimum.</summary>
    private static CurvatureFactor? FactorOf(Expansion expansion)
    {
        var assembled = new AssembledCurvature(expansion.Curvature!);
        return assembled.IsFinite && CurvatureFactor.Of(assembled) is { IsIndefinite: false } factor ? factor : null;
    }

    /// <summary>One Newton step on a change in the gradient, in standard errors.</summary>
    private double[] Moves(CurvatureFactor factor, double[] change) =>
        [.. factor.Solve(change).Zip(variances, (move, variance) => Math.Abs(move) / Math.Sqrt(variance))];

    /// <summary>The relative change in the errors that the curvature implies.</summary>
    private double[] Growths(CurvatureFactor finer, int[] judged)
    {
        var each = SparseMatrix.Identity(variances.Length).SelectRows(judged);
        double[] Under(CurvatureFactor factor) => Uncertainty.Inverse(new(factor, null), factor, 1).Variances(each);
        return [.. Under(finer).Zip(Under(curvature), (after, before) => Math.Sqrt(after / before) - 1)];
    }
}
