using System.Text.Json;
using static Modeling.Tests.Estimators.TextbookCase;

namespace Modeling.Tests.Estimators;

/// <summary>Published fits by Stata, R, gretl and statsmodels, from their stated starts and within their tolerances.</summary>
public class TextbookTests
{
    private static IEnumerable<(JsonElement Case, JsonElement Fit)> Fits => Reference.Expected("textbook").At("cases").EnumerateArray()
        .SelectMany(description => description.At("fits").EnumerateArray(), (description, fit) => (description, fit));

    public static TheoryData<string> Names => Reference.SkipReason is null ? [.. Fits.Select(NameOf)] : ["none"];

    [ReferenceFact]
    public void EveryFitIsTried() => Assert.Equal(26, Names.Count);

    [ReferenceTheory]
    [MemberData(nameof(Names))]
    public void MatchesThePublishedFit(string name)
    {
        var (description, expected) = Fits.Single(pair => NameOf(pair) == name);
        var (model, tolerance) = (new TextbookCase(description), expected.At("tolerance"));
        var firstErrors = Numbers(expected.At("std_errors")[0].At("values"));
        foreach (var errors in expected.At("std_errors").EnumerateArray())
        {
            var fit = model.Fit(Maybe(expected, "options"), errors.At("covariance"));

            // In Klein's investment equation, the first-stage F of profits is below 2.
            FindingKind[] findings = name is "klein_system/2sls" or "klein_system/3sls" ? [FindingKind.WeakInstruments] : [];
            Assert.True(fit.IsReliable && fit.Findings.Select(finding => finding.Kind).SequenceEqual(findings), fit.ToString());
            foreach (var (value, error, estimate) in Numbers(expected.At("estimates")).Zip(firstErrors, fit.Estimates))
                Close.To(value, estimate.Value, 0, tolerance.At("estimates").GetDouble() * Math.Max(Math.Abs(value), error), estimate.Name);
            Close.To(
                Numbers(errors.At("values")), [.. fit.Estimates.Select(estimate => estimate.StandardError)],
                tolerance.At("std_errors").GetDouble(), what: Text(errors, "name")!);
            if (Maybe(tolerance, "other")?.GetDouble() is { } other)
                CheckTheRest(model, fit, expected, Text(errors, "name")!, other);
        }
    }

    private static string NameOf((JsonElement Case, JsonElement Fit) pair) => $"{Text(pair.Case, "name")}/{Text(pair.Fit, "name")}";

    private static void CheckTheRest(TextbookCase model, Fit fit, JsonElement expected, string errors, double tolerance)
    {
        IEnumerable<JsonElement> Each(string key) =>
            Maybe(expected, key)?.EnumerateArray().Where(one => Text(one, "std_errors") == errors) ?? [];
        foreach (var statistic in Maybe(expected, "statistics")?.EnumerateObject() ?? Enumerable.Empty<JsonProperty>())
        {
            var actual = statistic.Name switch
            {
                "J" => fit.Tests[0].Statistic,
                "J_df" => fit.Tests[0].DegreesOfFreedom,
                "J_p" => fit.Tests[0].PValue,
                "loglik" => fit.LogLikelihood,
                "rss" => fit.Objective,
                _ => null,
            };
            Close.To(statistic.Value.GetDouble(), actual ?? double.NaN, tolerance, what: statistic.Name);
        }
        foreach (var delta in Each("delta_method"))
        {
            var (derived, value, error) =
                (fit.Derive("f", model.Formula(delta.At("expression"))), delta.At("estimate").GetDouble(), delta.At("std_error").GetDouble());
            Close.To(value, derived.Value, 0, tolerance * Math.Max(Math.Abs(value), error));
            Close.To(error, derived.StandardError, tolerance);
        }
        foreach (var wald in Each("wald_tests"))
        {
            var test = fit.WaldTest([.. wald.At("zero").EnumerateArray().Select(model.Formula)]);
            Close.To(wald.At("chi2").GetDouble(), test.Statistic, tolerance);
            Assert.Equal(wald.At("df").GetInt32(), test.DegreesOfFreedom);
        }
    }
}
