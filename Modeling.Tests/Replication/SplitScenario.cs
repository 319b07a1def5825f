using Modeling.Models;
using Modeling.Tests.Estimators;
using Modeling.Tests.Optimisation;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;

namespace Modeling.Tests.Replication;

/// <summary>Runs on every rank: each fit on split rows must equal that on the whole file, and what cannot be split must be refused.</summary>
internal static class SplitScenario
{
    private static readonly Parameter C = new("c"), D = new("d"), Spread = new("spread", 1, Constraint.Positive);

    private static Func<Dataset, Fit>[] ByRow =>
    [
        data => MaximumLikelihood.Fit(Probit(data)).WithDerived("effect", Mean(B * Normal.Pdf(A + B * data["z1"]), data.Rows)),
        data => MaximumLikelihood.Fit(
            Probit(data), new() { Covariance = Covariance.Cluster(data.Factor("firm")), FrequencyWeights = data["count"] }),
        data => MaximumLikelihood.Fit(Probit(data), new() { Covariance = Covariance.ExpectedInformation(Normal.Cdf(A + B * data["z1"])) }),
        data => LeastSquares.Fit(Residual(data) - C * Where(IsMissing(data["gappy"]), 2, data["gappy"])),
        data => data.Factor("kind") is var kind && new Parameter("level", kind.Axis).WithTied("kind=a", "kind=b") is var level
            ? LeastSquares.Fit(data["y"] - level[kind] - B * data["gappy"], new() { Covariance = TwoWays(data) })
                .WithDerived("mean", Mean(level[kind], by: data.Factor("year"))).WithDerived("largest", Max(B * data["x"], data.Rows))
            : null!,
        data => Iv(data.With("x", data["x"] - Mean(data["gappy"], data.Rows)).Where(data["z4"] < 1), new() { Method = GmmMethod.Iterated }),
        data => Iv(data, new() { Method = GmmMethod.ContinuouslyUpdated, SamplingWeights = data["count"] }),
        data => Iv(data, new() { Unit = data.Factor("firm") }),
        data => Iv(data, new() { Centred = true, FrequencyWeights = data["count"] }),
        data => Iv(data, new() { Centred = true, Unit = data.Factor("firm"), Rows = data["z4"] < 1 }),
        data => Iv(data, new() { Centred = true, Method = GmmMethod.ContinuouslyUpdated, SamplingWeights = data["count"] }),
        data => LeastSquares.Fit(data["z4"] - C * B * data["x"], new() { After = Iv(data, new() { Centred = true }) }),
        data => Gmm.Fit([new("y", Residual(data), Instruments.Of(data["z1"], Instruments.Dummies(data.Factor("kind"), data.Factor("d")))),
            new("x", data["x"] - C - D * data["gappy"], Z(data))], new() { Method = GmmMethod.OneStep }),
        data => LeastSquares.Fit(
            data["y"] - C - D * Normal.Cdf(A + B * data["z1"]), new() { After = MaximumLikelihood.Fit(Probit(data)), Rows = data["d"] }),
    ];

    private static Func<Dataset, Fit>[] ByFirm =>
    [
        // Only the rank that has this firm loses rows.
        data => data.Factor("year") is var year
            ? LeastSquares.Fit(Residual(data), new() { Rows = data["firm"] != 3 })
                .WithDerived("yearly", Mean(Sum(B * data["x"], by: year), year.Axis)).WithDerived("total", Sum(B * data["x"], by: year))
            : null!,
        data => Quadrature.StandardNormal(48) is var effect
            ? MaximumLikelihood.Fit(
                LogSumExp(
                    Sum(Normal.LogPdf(Residual(data) + data["firm"] / 9, Spread * effect.Nodes, 1), by: data.Factor("firm")) + Log(
                        effect.Weights),
                    effect.Axis),
                new() { Covariance = Covariance.Cluster(data.Factor("region")) })
            : null!,
        data => LeastSquares.Fit(Residual(data) - C * data.Lag(data["x"], "year", data.Factor("firm")), new() { Covariance = TwoWays(data) }),
        data => LeastSquares.Fit(Residual(data) - C * data.Lag(data["x"], data.Time("year", data.Factor("firm"), TimeStep.Next))),
        data => Iv(data, new() { Unit = data.Factor("firm"), Method = GmmMethod.ContinuouslyUpdated }),
        data => Iv(data, new() { Unit = data.Factor("firm"), Method = GmmMethod.ContinuouslyUpdated, Centred = true }),
    ];

    private static (string File, Func<Dataset> Simulate, Func<Dataset, Fit> Fit)[] Ports =>
    [
        ("roy.csv", () => RoyModel.Simulate(400), data => new RoyModel(data).Fit()),
        ("entry.csv", () => EntryExitModel.Simulate(2000), data => new EntryExitModel(data).Fit()),
    ];

    /// <summary>Only one row has a gap or a negative 'bad', so only one rank does.</summary>
    public static void Write(string folder)
    {
        foreach (var (name, simulate, _) in Ports)
            simulate().Save(Path.Join(folder, name));
        var sample = new Simulated();
        sample["gappy"] = [.. sample["z4"].Select((value, row) => row == 7 ? double.NaN : value)];
        sample["bad"] = [.. sample["z4"].Select((_, row) => row == 7 ? -1.0 : 1)];
        string[] names = ["y", "x", "d", "z1", "z2", "z3", "z4", "firm", "region", "year", "count", "gappy", "bad"];
        string[] kinds = [.. Enumerable.Range(0, 200).Select(row => row is 1 or 13 or 25 ? "a rare one" : $"{"cba"[row / 70]}")];
        string[] mixed = [.. Enumerable.Range(0, 200).Select(row => row == 7 ? "seven" : $"{row}")];
        Dataset.From([.. names.Select(name => (name, (ColumnValues)sample[name])), ("kind", kinds)]).Save(Path.Join(folder, "data.csv"));
        File.WriteAllLines(Path.Join(folder, "mixed.csv"), ["id,x", .. mixed.Select(id => $"{id},1.5")]);
    }

    public static void Run(string folder)
    {
        var path = Path.Join(folder, "data.csv");
        var (whole, rows, firms) = (Dataset.Load(path), Ranks.Load(path), Ranks.Load(path, by: "firm"));
        Assert.InRange(rows.Rows.Length, 200 / Ranks.Count, 200 / Ranks.Count + 1);
        foreach (var model in ByRow)
            Agree(model(whole), model(rows));
        foreach (var model in ByFirm)
            Agree(model(whole), model(firms));

        foreach (var (name, _, model) in Ports)
            Agree(model(Dataset.Load(Path.Join(folder, name))), model(Ranks.Load(Path.Join(folder, name))));

        // A calendar year and its square keep their digits here too.
        Fit Trend(Dataset data, Tensor year) =>
            Gmm.Fit(Residual(data) - C * year - D * Square(year), Instruments.Of(Z(data), year, Square(year)));
        var (centred, raw) = (Trend(whole, whole["year"] - 2)["d"], Trend(rows, rows["year"] + 2016)["d"]);
        Close.To([centred.Value, centred.StandardError], [raw.Value, raw.StandardError], 1e-5);

        // Each rank has every year once, in order.
        var own = Ranks.Join(Dataset.From(("year", [1, 2, 3]), ("x", [1, 2, 3 + Ranks.Rank])));
        Assert.Equal([1, 2, 3 + (Ranks.Count - 1) / 2.0], Mean(own["x"], by: own.Factor("year")).ToArray());
        Close.To(Iv(whole).ProfileInterval("b").Lower, Iv(rows).ProfileInterval("b").Lower, 1e-8);
        Refusals(folder, whole, rows, firms);
        HardSearches(whole, rows);

        using var source = new CancellationTokenSource();
        var search = new OptimiserOptions { Cancellation = source.Token, OnIteration = Ranks.IsFirst ? null : _ => source.Cancel() };
        Assert.Equal(StopReason.Cancelled, MaximumLikelihood.Fit(Probit(rows), new() { Optimiser = search }).Convergence.Reason);
    }

    /// <summary>Second attempts, other starts and the causes of a stall need all the ranks to keep in step.</summary>
    private static void HardSearches(Dataset whole, Dataset rows)
    {
        static Fit Saturation(Dataset data)
        {
            Tensor Curve(Tensor level, Tensor rate) => level * (1 - Exp(-rate * (50 + 20 * data["firm"])));
            return LeastSquares.Fit(Curve(50, 0.003) + data["z1"] - Curve(new Parameter("level", 1), new Parameter("rate", 1)));
        }
        static Fit Mixture(Dataset data) => MaximumLikelihood.Fit(Mixtures.Of(5000 + 900 * data["d"] + 100 * data["z2"], secondMean: 1));
        foreach (var model in new[] { Saturation, Mixture })
        {
            var (expected, actual) = (model(whole), model(rows));
            Assert.True(expected.IsReliable && actual.IsReliable, $"{expected}\n{actual}");
            Close.To(expected.Objective, actual.Objective, 1e-10);
        }

        // Rounding decides the path of a search across kinks, and the ranks may round differently.
        var slopes = Enumerable.Range(0, 9).Select(power => new Parameter($"c{power}") * Cos(power * rows["z1"]));
        var distance = Abs(slopes.Aggregate(rows["y"], (rest, term) => rest - term));
        var kinked = Minimisation.Fit(distance, new() { Optimiser = new() { MaxIterations = 20 } });
        Assert.All(World.Current!.Gather(kinked.Values()), values => Assert.Equal(kinked.Values(), values));

        var stalled = Minimisation.Fit(Square(A - 3) + Sqrt(2 + rows["bad"] - A) / 100);
        stalled.Warns("Sqrt(-", "line 9");
    }

    private static void Refusals(string folder, Dataset whole, Dataset rows, Dataset firms)
    {
        const string Split = "rows are split";
        Refused(() => MaximumLikelihood.Fit(Sum(Probit(rows), by: rows.Factor("firm"))), Split, "by: \"firm\"");
        Refused(() => LeastSquares.Fit(Residual(rows) - Mean(A * rows["z1"], rows.Rows)), Split, "sum over all rows");
        Refused(() => LeastSquares.Fit(Residual(rows) - rows["x"].At(rows.Rows, 0)), Split, "one row");
        Refused(() => LeastSquares.Fit(Residual(rows) - rows["x"].ToArray().Average()), "different models");
        Refused(
            () => LeastSquares.Fit(firms["y"] - new Parameter("effect", firms.Factor("firm").Axis)[firms.Factor("firm")]), "different models");
        Refused(() => Gmm.Fit(Residual(firms), Instruments.Dummies(firms.Factor("firm"))), "different moments");
        Refused(() => LeastSquares.Fit(Residual(rows), new() { Covariance = Covariance.Hac() }), Split, "HAC");
        Refused(() => LeastSquares.Fit(Residual(firms), new() { Covariance = Covariance.DriscollKraay(firms.Time("year")) }), Split, "HAC");
        Refused(() => Iv(rows, new() { Covariance = Covariance.Classical }), Split);
        Refused(() => Iv(rows, new() { Centred = true, Errors = GmmErrors.Windmeijer }), Split, "centred S");
        Refused(() => Iv(rows, new() { Unit = rows.Factor("firm"), Method = GmmMethod.ContinuouslyUpdated }), Split);
        Refused(() => MinimumDistance.Fit(Targets.Means(rows["y"], rows.Rows), A), Split);
        Refused(() => Gmm.Fit([new("split", Residual(rows), Z(rows)), new("whole", Residual(whole), Z(whole))]), Split);
        Refused(() => LeastSquares.Fit(rows["y"] - C * B, new() { After = Iv(whole) }), Split);
        Refused(() => rows.Lag(rows["x"], "year", rows.Factor("firm")), Split);
        Refused(() => Draws.Random(5, 1, per: firms.Factor("firm").Axis), Split);
        Refused(() => Compile.Scalar(Sum(Probit(rows), rows.Rows)), Split);

        // The cause lies in one rank's rows.
        Refused(() => LeastSquares.Fit(Residual(rows), new() { SamplingWeights = rows["bad"] }), "not negative");
        Refused(() => LeastSquares.Fit(Log(Spread * rows["bad"]) - rows["y"]), "(-1) is NaN", "line 9");
        Refused(() => Ranks.Load(Path.Join(folder, "mixed.csv"))["id"], "'seven'");
        Refused(() => Ranks.Join(whole, by: "firm"), "firm = 0", "both rank 0");
        Refused(() => Ranks.Join(Ranks.IsFirst ? whole : whole.Rename("x", "w")), "same columns");
        Refused(() => Ranks.Load(Path.Join(folder, Ranks.IsFirst ? "data.csv" : "absent.csv")), "no such file");
    }

    private static Covariance TwoWays(Dataset data) => Covariance.Cluster(data.Factor("firm"), data.Factor("year"));

    public static void Agree(Fit expected, Fit actual)
    {
        static double[] Numbers(Fit fit) =>
        [
            fit.Objective, fit.Observations, fit.Dropped, fit.DegreesOfFreedom ?? 0, .. fit.Tests.Select(test => test.Statistic),
            .. fit.Optima.SelectMany(optimum => new[] { optimum.Objective, optimum.Count }),
            .. fit.Estimates.Concat(fit.Derived)
                .SelectMany(estimate => new[] { estimate.Value, double.IsNaN(estimate.StandardError) ? -1 : estimate.StandardError }),
        ];
        Assert.True(expected.IsReliable, expected.ToString());
        Assert.Equal(expected.Estimates.Select(estimate => estimate.Name), actual.Estimates.Select(estimate => estimate.Name));
        Assert.Equal(expected.Choices, actual.Choices);
        Close.To(Numbers(expected), Numbers(actual), 1e-10, 1e-12, $"{expected}\n{actual}\n");
    }
}
