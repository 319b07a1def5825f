namespace Modeling;

/// <summary>Reads format 1. Only the status and the estimates are required, and unknown keys are ignored.</summary>
internal static class FitReader
{
    public static Fit Read(JsonPart root)
    {
        var (converged, df) = (root["converged"].Flag(), root["degreesOfFreedom"].NumberOrNull(least: 1));
        var estimates = root["estimates"].IsNull
            ? throw root["estimates"].Damaged("is missing")
            : root["estimates"].Items(item => EstimateOf(item, df));
        var held = root["fixed"].Items(item => KeyValuePair.Create(item["name"].Text(), item["value"].Number()));
        var choices = root["choices"].Items(item => KeyValuePair.Create(item["topic"].Text(), item["choice"].Text()));
        RequireDistinct(root["estimates"], estimates.Select(estimate => estimate.Name));
        RequireDistinct(root["fixed"], estimates.Select(estimate => estimate.Name).Concat(held.Select(pair => pair.Key)));
        RequireDistinct(root["choices"], choices.Select(pair => pair.Key));

        var fit = new Fit
        {
            Title = root["title"].IsNull ? null : root["title"].Text(),
            Estimator = root["estimator"].IsNull ? "" : root["estimator"].Text(),
            Converged = converged,
            IsReliable = (root["reliable"].IsNull || root["reliable"].Flag()) && converged,
            Convergence = root["convergence"].IsNull ? new(converged, StopReason.Unknown, default, 0, 0) : ConvergenceOf(root["convergence"]),
            Observations = root["observations"].IsNull ? 0 : root["observations"].LongCount(),
            Equations = root["equations"].Items(item =>
                new EquationSample(item["name"].Text(), item["observations"].LongCount(), item["dropped"].Count())),
            Objective = root["objective"].NumberOrNull() ?? double.NaN,
            LogLikelihood = root["logLikelihood"].NumberOrNull(),
            Rank = root["rank"].IsNull ? estimates.Length : root["rank"].Count(),
            DegreesOfFreedom = df,
            Estimates = estimates,
            Derived = root["derived"].Items(item => EstimateOf(item, df)),
            Fixed = new OrderedDictionary<string, double>(held),
            Tests = root["tests"].Items(TestOf),
            Findings = FindingsOf(root),
            Choices = new OrderedDictionary<string, string>(choices),
            FlatDirections = root["flatDirections"].Items(item => item.NumbersByName()),
            Trace = root["trace"].Items(item => item.Number()),
            Replications = root["replications"] is { IsNull: false } count ? new(count["total"].Count(), count["failed"].Count()) : null,
            Optima = root["optima"].Items(item =>
                new LocalOptimum(item["objective"].Number(), item["count"].Count(), item["values"].NumbersByName())),
            LostAxes = root["unevenAxes"].Items(item => item.Count()),
        };
        if (fit.FlatDirections.SelectMany(direction => direction.Keys).Except(estimates.Select(e => e.Name)).FirstOrDefault() is { } unknown)
            throw root["flatDirections"].Damaged($"names {DataSource.Quote(unknown)}, which is not an estimate");
        return fit with { Uncertainty = SavedCovariance.Of(fit, root["covariance"].IsNull ? null : TriangleOf(root["covariance"], estimates)) };
    }

    private static Estimate EstimateOf(JsonPart item, double? degreesOfFreedom) =>
        new(item["name"].Text(), item["value"].Number(), item["standardError"].NumberOrNull(least: 0) ?? double.NaN)
        {
            DegreesOfFreedom = degreesOfFreedom,
            PercentileInterval = item["percentileInterval"].Numbers() switch
            {
                [] => null,
                [var lower, var upper] => new(lower, upper),
                _ => throw item["percentileInterval"].Damaged("is not two numbers"),
            },
        };

    /// <summary>A warning with no finding, as in an older file, becomes one of no particular kind.</summary>
    private static Finding[] FindingsOf(JsonPart root)
    {
        var typed = root["findings"].Items(FindingOf);
        var plain = root["warnings"].Items(item => item.Text()).Where(text => !typed.Any(finding => finding.ToString() == text));
        return [.. typed, .. plain.Select(text => new Finding(FindingKind.Other, text, remedy: ""))];
    }

    private static Finding FindingOf(JsonPart item) =>
        new(item["kind"].Member(FindingKind.Other), item["cause"].Text(), item["remedy"].Text())
        {
            MakesUnreliable = item["makesUnreliable"].Flag(),
            Parameters = item["parameters"].Items(name => name.Text()),
            Rows = item["rows"].Items(row => row.Count()),
        };

    private static HypothesisTest TestOf(JsonPart item) =>
        new(item["name"].Text(), item["statistic"].Number(), item["degreesOfFreedom"].Count(), item["pValue"].NumberOrNull(least: 0));

    private static Convergence ConvergenceOf(JsonPart item) => new(
        item["converged"].Flag(),
        item["reason"].Member(StopReason.Unknown),
        item["algorithm"].Member(Algorithm.Automatic),
        item["iterations"].Count(),
        item["evaluations"].Count());

    private static double[][] TriangleOf(JsonPart covariance, Estimate[] estimates)
    {
        if (!covariance["names"].Items(item => item.Text()).SequenceEqual(estimates.Select(estimate => estimate.Name)))
            throw covariance["names"].Damaged("differs from the estimates' names. If they were edited, delete the covariance");
        var rows = covariance["lowerTriangle"].Items(row => row.Numbers());
        return rows.Select(row => row.Length).SequenceEqual(Enumerable.Range(1, estimates.Length))
            ? rows
            : throw covariance["lowerTriangle"].Damaged($"is not a triangle of {Wording.Count(estimates.Length, "row")}");
    }

    private static void RequireDistinct(JsonPart list, IEnumerable<string> names)
    {
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw list.Damaged($"repeats the name {DataSource.Quote(repeated)}");
    }
}
