using Modeling.Tests.Estimators;
using static Modeling.Functions;
using static Modeling.Tests.Estimators.Fits;
using static Modeling.Tests.Replication.SplitScenario;

namespace Modeling.Tests.Replication;

/// <summary>Runs on every rank: a bootstrap or a multistart of split rows must equal that of the whole file, draw for draw.</summary>
internal static class SplitReplications
{
    private static readonly Parameter C = new("c"), D = new("d");
    private static readonly BootstrapOptions Few = new() { Replications = 6 };

    private static Func<Dataset, Fit>[] ByRow =>
    [
        data => MaximumLikelihood.Fit(Probit(data))
            .WithDerived("effect", Mean(B * Normal.Pdf(A + B * data["z1"]), data.Rows)).Bootstrap(Few),
        data => LeastSquares.Fit(Residual(data) - C * data["gappy"], new() { FrequencyWeights = data["count"] }).Bootstrap(Few),
        data => Iv(data.Where(data["z4"] < 1)).Bootstrap(Few),
        data => Iv(data, new() { Unit = data.Factor("firm"), Centred = true }).Bootstrap(Few),
        data => Iv(data, new() { Method = GmmMethod.ContinuouslyUpdated, Centred = true }).Bootstrap(Few),
        data => LeastSquares.Fit(data["y"] - new Parameter("level", data.Factor("kind").Axis)[data.Factor("kind")]).Bootstrap(Few),
        data => LeastSquares.Fit(
            data["y"] - C - D * Normal.Cdf(A + B * data["z1"]), new() { After = MaximumLikelihood.Fit(Probit(data)) }).Bootstrap(Few),
        data => LeastSquares.Fit(Sin(1.3 * data["z1"]) + data["z2"] / 9 - Sin(new Parameter("pace", 7) * data["z1"]))
            .Multistart(new() { Starts = 8 }),
    ];

    private static Func<Dataset, Fit>[] ByFirm =>
    [
        data => LeastSquares.Fit(Residual(data)).Bootstrap(Few),
        data => MaximumLikelihood.Fit(Sum(Probit(data), by: data.Factor("firm"))).Bootstrap(Few),
        data => Iv(data, new() { Covariance = Covariance.Cluster(data.Factor("firm")), Rows = data["firm"] != 3 })
            .WithDerived("total", Sum(B * data["x"], by: data.Factor("year"))).Bootstrap(Few),
    ];

    public static void Run(string folder)
    {
        var path = Path.Join(folder, "data.csv");
        var (whole, rows, firms) = (Dataset.Load(path), Ranks.Load(path), Ranks.Load(path, by: "firm"));
        foreach (var model in ByRow)
            Agree(model(whole), model(rows));
        foreach (var model in ByFirm)
            Agree(model(whole), model(firms));

        // Rows of the ranks' own follow each other.
        var own = whole.Take([.. Enumerable.Range(0, 200).Where(row => row * Ranks.Count / 200 == Ranks.Rank)]);
        Agree(Iv(whole).Bootstrap(Few), Iv(Ranks.Join(own)).Bootstrap(Few));

        Interruptions(Iv(rows), Path.Join(folder, "split.checkpoint"));
        Refused(() => Iv(rows).Bootstrap(Few with { BlockLength = 4 }), "in blocks", "rows are split");
        Refused(() => Iv(rows).Bootstrap(Few with { Cluster = rows.Factor("gappy") }), "which is missing at");
    }

    /// <summary>What ends a run on one rank ends it on all, and the checkpoint has only what finished.</summary>
    private static void Interruptions(Fit fit, string checkpoint)
    {
        var kept = Few with { Checkpoint = checkpoint };
        var cancelled = new CancellationToken(canceled: Ranks.Rank == Ranks.Count - 1);
        Assert.Throws<OperationCanceledException>(() => fit.Bootstrap(kept with { Cancellation = cancelled }));
        static void FailAtThree(ReplicationProgress progress) => _ = progress.Finished < 3 ? 0 : throw new ModelingException("Enough.");
        Refused(() => fit.Bootstrap(kept with { OnProgress = FailAtThree }), "Enough.");

        Assert.Equal(fit.Bootstrap(Few).ToJson(), fit.Bootstrap(kept).ToJson());
        Refused(() => fit.Bootstrap(kept with { Seed = 2 }), "checkpoint of another run");
    }
}
