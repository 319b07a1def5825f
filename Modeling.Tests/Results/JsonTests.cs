using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using static Modeling.Functions;
using static Modeling.Tests.Results.Fits;

namespace Modeling.Tests.Results;

public class JsonTests
{
    private static readonly JsonSerializerOptions Reflecting = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static string PublicMembers(object? value) => JsonSerializer.Serialize(value, Reflecting);

    private static Fit Reloaded(Fit fit) => Fit.FromJson(fit.ToJson(withCovariance: true));

    private static string StoredSample() => Path.Join(AppContext.BaseDirectory, "Results", "Samples", "format-1.json");

    [Fact]
    public void EveryPublicMemberComesBack()
    {
        // A member added to Fit fails here until the sample has a value for it.
        foreach (var member in typeof(Fit).GetProperties().Where(member => member.CanWrite))
            Assert.True(PublicMembers(member.GetValue(new Fit())) != PublicMembers(member.GetValue(Full)), member.Name);

        foreach (var fit in new[] { Full, Line, Unidentified, Named([.. AwkwardNames.Where(name => !name.Contains('\ud800'))]) })
        {
            Assert.Equal(PublicMembers(fit), PublicMembers(Reloaded(fit)));
            Assert.Equal(fit.ToString(), Reloaded(fit).ToString());
            Assert.Equal(fit.ToJson(), InOddLocale(() => Reloaded(fit).ToJson()));
        }
        Assert.Equal("half \ufffd", Reloaded(Named("half \ud800")).Title);
    }

    [Fact]
    public void ABootstrapAndAMultistartPrintAndComeBack()
    {
        var fit = Line.WithDerived("sum", A + B).Multistart().Bootstrap();
        var loaded = Reloaded(fit);
        Assert.Equal(PublicMembers(fit), PublicMembers(loaded));
        Close.To(fit["sum"].StandardError, loaded.Derive("again", A + B).StandardError, 1e-10);
        Assert.Matches(@"(?s)Boot\. 2\.5%.*Optima: +3\.6 from", loaded.ToString());
        Assert.Contains($"of which {fit.Replications!.Failed} failed", loaded.ToString());
    }

    // This file must open for good. Never edit it: add another.
    [Fact]
    public void FormatOneStillOpens()
    {
        var fit = Fit.Load(StoredSample());
        Assert.Equal(("Stored sample", "Least squares", true, false), (fit.Title, fit.Estimator, fit.Converged, fit.IsReliable));
        Assert.Equal(new Estimate("a", 1.5, 0.5) { DegreesOfFreedom = 97, PercentileInterval = new(0.625, 2.75) }, fit["a"]);
        Assert.Equal(new Convergence(true, StopReason.SmallGradient, Algorithm.LevenbergMarquardt, 3, 5), fit.Convergence);
        Assert.Equal((100, 40, 2, 0.008, -120.5), (fit.Observations, fit.Dropped, fit.Rank, fit.Objective, fit.LogLikelihood));
        Assert.Equal((0.95, -6, new HypothesisTest("J", 0.8, 1, 0.371)), (fit["d"].Value, fit["ratio[job=1]"].Value, fit.Tests[0]));
        Assert.Equal(("bootstrap", "Not identified: b and c.", 0.01), (fit.Choices["Covariance"], fit.Warnings[0], fit.Trace[1]));
        Assert.Equal((new ReplicationCount(200, 3), 7, 1.5), (fit.Replications, fit.Optima[0].Count, fit.Optima[0].Values["a"]));
        Close.To(Math.Sqrt(0.25 + 2 * 0.125 + 4), fit.Derive("sum", A + B + C).StandardError, 1e-15);
        Assert.True(double.IsNaN(fit.Derive("difference", B - C).StandardError));
    }

    [Fact]
    public void TheFewestKeysServeAsAStartAndUnknownOnesAreIgnored()
    {
        var fit = Fit.FromJson("""{ "format": 1, "converged": true, "later": {}, "estimates": [{ "name": "b", "value": 7, "more": 1 }] }""");
        var start = LeastSquares.Fit(Five["y"] - A - B * Five["x"], new() { StartFrom = fit, Optimiser = new() { MaxIterations = 0 } });
        Assert.Equal(7, start["b"].Value);
        Assert.Contains("Converged.\n", fit.ToString());
        Assert.Contains("saved fit does not hold", Refusal(() => fit.Profile("b", [1])));
    }

    [Fact]
    public void ANumberThatDoesNotExistIsNull()
    {
        var json = JsonNode.Parse((Unidentified with { Objective = double.PositiveInfinity, LogLikelihood = null }).ToJson())!.AsObject();
        Assert.Superset("format converged observations objective logLikelihood estimates derived tests warnings".Split(' ').ToHashSet(),
            json.Select(member => member.Key).ToHashSet());
        Assert.All([json["objective"], json["logLikelihood"], json["estimates"]![1]!["standardError"]], Assert.Null);
    }

    [Fact]
    public void ALoadedFitDerivesAndTests()
    {
        var fit = Reloaded(Line);
        Close.To(0.6, fit.Derive("sum", A + B).StandardError, 1e-12);
        Close.To(9 / 0.24 + 0.64 / 0.12, fit.WaldTest(A, B).Statistic, 1e-12);
        Close.To(3, fit.Derive("mean", Mean(A + B * Five["x"], Five.Rows)).Value, 1e-12);
    }

    [Fact]
    public void OnlyIdentifiedFunctionsGetErrorsAfterLoading()
    {
        var fit = Reloaded(Reloaded(Unidentified));
        Close.To(Math.Sqrt(0.12), fit.Derive("slope", B + C).StandardError, 1e-10);
        Assert.All([B, C, B - C, A + B], (Tensor x) => Assert.True(double.IsNaN(fit.Derive("x", x).StandardError)));

        // A matrix with gaps knows nothing of the combination.
        var gappy = Unidentified with { Uncertainty = Uncertainty.Of(Matrix.From(Unidentified.CovarianceMatrix())) };
        Assert.True(double.IsNaN(Reloaded(gappy).Derive("slope", B + C).StandardError));
    }

    [Fact]
    public void AMeanThatNeedsTheLostSampleIsRefused()
    {
        var line = A + B * Five["x"];
        Fit[] fits = [LeastSquares.Fit(Five["gappy"] - line), LeastSquares.Fit(Five["y"] - line, new() { FrequencyWeights = Five["y"] })];
        foreach (var fit in fits.Select(Reloaded).Select(Reloaded))
        {
            Assert.Contains("left out or weighted", Refusal(() => fit.Derive("mean", Mean(line, Five.Rows))));
            Assert.Equal(5, fit.Evaluate(line).Length);
        }
    }

    [Fact]
    public void ALargeCovarianceIsSavedButNotPrinted() => InFolder(folder =>
    {
        var ((fit, effects), path) = (WithEffects(300), Path.Join(folder, "fit.json"));
        fit.Save(path);
        var loaded = Fit.Load(path);
        Close.To(fit.CovarianceMatrix(), loaded.CovarianceMatrix(), 0);
        Close.To(fit.WaldTest(effects - 1).Statistic, loaded.WaldTest(effects - 1).Statistic, 1e-10);
        Assert.InRange(new FileInfo(path).Length, 0, 12 * 301 * 302 / 2);

        var printed = Fit.FromJson(fit.ToJson());
        Assert.InRange(fit.ToJson().Length, 0, 120 * 301);
        Assert.Equal(fit.Estimates, printed.Estimates);
        Assert.Equal(fit.ToJson(), printed.ToJson(withCovariance: true));
        Assert.Contains("saved without it", Refusal(() => printed.Derive("twice", 2 * B)));
    });

    [Fact]
    public void FilesAreReadInAnyUnicodeAndRefusedByName() => InFolder(folder =>
    {
        var path = Path.Join(folder, "fit.json");
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(path, Line.ToJson().ReplaceLineEndings("\r\n"), encoding);
            Assert.Equal(Line.Estimates, Fit.Load(path).Estimates);
        }
        Assert.Contains("no such file", Refusal(() => Fit.Load(path + "x")));
        Assert.Contains("a folder", Refusal(() => Fit.Load(folder)));
        Assert.Contains("folder does not exist", Refusal(() => Line.Save(Path.Join(folder, "absent", "fit.json"))));
        Assert.Contains("FitTable", Refusal(() => Line.Save(Path.Join(folder, "fit.csv"))));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder));
    });

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "newer version")]
    [InlineData("\"format\": 1,", "", "not a saved fit")]
    [InlineData("{\n  \"format", "x,y\n", "not a saved fit")]
    [InlineData("\"rank\": 2,", "\"rank\": 2", "at line 11")]
    [InlineData("\"rank\": 2,", "\"rank\": 2, \"rank\": 3,", "twice")]
    [InlineData("\"value\": 1.5", "\"value\": \"1,5\"", "'estimates[0].value' is not a number")]
    [InlineData("\"value\": 1.5", "\"value\": 1e999", "too large")]
    [InlineData("\"value\": 1.5,", "", "'estimates[0].value' is missing")]
    [InlineData("\"name\": \"b\"", "\"name\": \"a\"", "repeats the name 'a'")]
    [InlineData("[\"a\", \"b\"]", "[\"b\", \"a\"]", "delete the covariance")]
    [InlineData("[0.125, 4]", "[4]", "not a triangle")]
    [InlineData("[0.125, 4]", "\"AAA\"", "Base64")]
    [InlineData("Wages", @"\ud800", "not Unicode")]
    public void DamageIsNamed(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => Fit.FromJson(Full.ToJson().Replace(part, replacement))));

    [SeededProperty(MaxTest = 300)]
    public void AFileWithAnyValueChangedIsRefusedOrUsable(int seed)
    {
        var (random, root) = (new Random(seed), JsonNode.Parse(File.ReadAllText(StoredSample()))!);
        static IEnumerable<JsonNode> Below(JsonNode node) =>
            (node switch { JsonObject o => o.Select(member => member.Value), JsonArray a => a, _ => [] }).OfType<JsonNode>()
                .SelectMany(child => Below(child).Prepend(child));
        string[] values = ["null", "-1", "0", "1e308", "1e-320", "2147483647", "\"a\"", "\"\"", "[]", "[null]", "{}", "true"];
        random.GetItems(Below(root).ToArray(), 1)[0].ReplaceWith(JsonNode.Parse(random.GetItems(values, 1)[0]));
        var json = root.ToJsonString();
        Assert.Throws<ModelingException>(() => Fit.FromJson(json[..random.Next(json.Length)]));

        Fit? fit = null;
        if (Record.Exception(() => fit = Fit.FromJson(json)) is { } refusal)
        {
            Assert.IsType<ModelingException>(refusal);
            return;
        }
        Assert.All(Enum.GetValues<TableFormat>(), format => Assert.NotEmpty(new FitTable(fit!, Line).ToString(format) + fit!.ToString(format)));
        Assert.Equal(fit!.Estimates, Reloaded(fit).Estimates);
        Assert.EndsWith("</html>\n", fit.ToReport());
    }
}
