using System.Text.Json;
using static Modeling.Functions;

namespace Modeling.Tests.ManyEffects;

/// <summary>Models with many effects on real data, beside exact Newton steps on explicit dummies and beside fixest.</summary>
public class ReferenceEffectsTests
{
    private const string Folder = "fixed-effects";

    private static readonly Lazy<Dataset> Trade = new(() => Dataset.Load(Reference.PathOf(Folder, "trade.csv")));
    private static readonly Lazy<Dataset> Males = new(() => Dataset.Load(Reference.PathOf(Folder, "males.csv")));

    public static TheoryData<string> Cases => ["gravity", "gravity_interacted", "linear", "linear_two_years", "logit", "probit"];

    [ReferenceTheory]
    [MemberData(nameof(Cases))]
    public void EstimatesAndUnadjustedErrorsMatch(string name)
    {
        var expected = Reference.Case(Folder, name);
        foreach (var errors in expected.At("se_unadjusted").EnumerateObject())
        {
            var fit = FitOf(name, new() { Covariance = CovarianceOf(name, errors.Name), SmallSample = SmallSample.None });
            Assert.Empty(fit.Warnings);
            Assert.Equal(expected.At("rows").GetInt32(), fit.Observations);
            Assert.Equal(expected.At("rows_removed").GetInt32(), fit.Dropped);
            Assert.Equal(expected.At("rank").GetInt32(), fit.Rank);
            Close.To(expected.At("log_likelihood").GetDouble(), fit.LogLikelihood!.Value, Tolerance("log_likelihood_relative"));
            foreach (var estimate in expected.At("estimates").EnumerateObject())
                Close.To(estimate.Value.GetDouble(), fit[estimate.Name].Value, 0, Tolerance("estimates_absolute"), estimate.Name);
            AssertErrors(errors.Value, fit, "standard_errors_relative");
        }
    }

    // The peer's probit has the expected information in its sandwich, so only its count is comparable.
    [ReferenceTheory]
    [MemberData(nameof(Cases))]
    public void ClusteredErrorsCountParametersAsFixestDoes(string name)
    {
        var peer = Reference.Case(Folder, name).At("peer");
        var fit = FitOf(name, new() { Covariance = CovarianceOf(name, "cluster"), SmallSample = SmallSample.Full });
        Assert.StartsWith($"{peer.At("K").GetInt32()},", fit.Choices["Parameters counted"], StringComparison.Ordinal);
        if (name != "probit")
            AssertErrors(peer.At("se_cluster_default"), fit, "peer_standard_errors_relative");
    }

    [ReferenceFact]
    public void TheProbitsExpectedInformationMatches()
    {
        var index = UnionIndex();
        var fit = MaximumLikelihood.Fit(
            Normal.LogCdf(Where(Males.Value["union"], index, -index)),
            new() { Covariance = Covariance.ExpectedInformation(Normal.Cdf(index)) });
        AssertErrors(Reference.Case(Folder, "probit").At("se_unadjusted_expected_information", "iid"), fit, "standard_errors_relative");
    }

    private static double Tolerance(string name) => Reference.Expected(Folder).At("tolerances", name).GetDouble();

    private static void AssertErrors(JsonElement expected, Fit fit, string tolerance)
    {
        foreach (var error in expected.EnumerateObject())
            Close.To(error.Value.GetDouble(), fit[error.Name].StandardError, Tolerance(tolerance), what: error.Name);
    }

    private static Covariance? CovarianceOf(string name, string kind) => kind switch
    {
        "iid" => null,
        "robust" => Covariance.Robust,
        "cluster" => Covariance.Cluster(name is ['g', ..] ? Trade.Value.Factor("origin") : Males.Value.Factor("person")),
        _ => Covariance.Cluster(Trade.Value.Factor("origin"), Trade.Value.Factor("destination")),
    };

    private static Fit FitOf(string name, FitOptions options) => name switch
    {
        "gravity" => Gravity(options, ["origin"], ["destination"], ["product"], ["year"]),
        "gravity_interacted" => Gravity(options, ["origin", "product", "year"], ["destination", "product", "year"]),
        "linear" => Wages(options),
        "linear_two_years" => Wages(options with { Rows = Males.Value["year"] >= 1986 }),
        "logit" => MaximumLikelihood.Fit(Bernoulli.LogPdf(Males.Value["union"], Logistic(UnionIndex())), options),
        _ => MaximumLikelihood.Fit(Normal.LogCdf((2 * Males.Value["union"] - 1) * UnionIndex()), options),
    };

    private static Fit Gravity(FitOptions options, params string[][] factors)
    {
        var data = Trade.Value;
        var index = new Parameter("log_dist") * Log(data["dist_km"]) + FixedEffects([.. factors.Select(data.Factor)]);
        return MaximumLikelihood.Fit(Poisson.LogPdf(data["euros"], Exp(index)), options);
    }

    private static Fit Wages(FitOptions options)
    {
        var data = Males.Value;
        var index = Term("union") + Term("married") + new Parameter("exper2") * Square(data["exper"]) / 100;
        return LeastSquares.Fit(data["lwage"] - index - PersonsAndYears(), options);
    }

    private static Tensor UnionIndex() => Term("married") + Term("lwage") + PersonsAndYears();

    private static Tensor Term(string column) => new Parameter(column) * Males.Value[column];

    private static Tensor PersonsAndYears() => FixedEffects(Males.Value.Factor("person"), Males.Value.Factor("year"));
}
