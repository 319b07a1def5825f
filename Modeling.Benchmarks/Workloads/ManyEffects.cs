using static Modeling.Functions;

namespace Modeling.Benchmarks;

/// <summary>Whole fits with fixed effects and clustered errors. Each gives its first slope and that slope's error.</summary>
internal static class ManyEffects
{
    private const int WorkerCount = 100_000, Years = 10, WorkersForFirm = 10;
    private const double ShareMoving = 0.2;

    public static Func<double[]> Workers(Setting setting)
    {
        var data = WorkerPanel(setting.Scale);
        return () =>
        {
            var worker = data.Factor("worker");
            var index = new Parameter("x1") * data["x1"] + new Parameter("x2") * data["x2"] + FixedEffects(worker, data.Factor("firm"));
            return First(LeastSquares.Fit(data["y"] - index, new() { Covariance = Covariance.Cluster(worker), Engine = setting.Engine }));
        };
    }

    public static Func<double[]> Gravity(Setting setting)
    {
        var data = Dataset.Load(TradeFile(setting.Peers));
        return () =>
        {
            var effects = FixedEffects(data.Factor("origin", "product", "year"), data.Factor("destination", "product", "year"));
            var mean = Exp(new Parameter("log_dist") * Log(data["dist_km"]) + effects);
            return First(MaximumLikelihood.Fit(
                Poisson.LogPdf(data["euros"], mean),
                new() { Covariance = Covariance.Cluster(data.Factor("origin")), SmallSample = SmallSample.Full, Engine = setting.Engine }));
        };
    }

    public static string TradeFile(string? peers) => new Setting(Engine.Default, Peers: peers).Reference("fixed-effects", "trade.csv");

    /// <summary>Workers who move between firms at random. Both regressors are correlated with the effects.</summary>
    public static Dataset WorkerPanel(int scale = 1)
    {
        var (workers, random) = (WorkerCount * scale, new Random(1));
        double[] Column(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];
        var (ability, premium) = (Column(workers, _ => random.Normal()), Column(workers / WorkersForFirm, _ => 0.5 * random.Normal()));

        var (rows, current) = (workers * Years, 0);
        bool Moves(int row) => row % Years == 0 || random.NextDouble() < ShareMoving;
        var firm = Column(rows, row => Moves(row) ? current = random.Next(premium.Length) : current);
        var x1 = Column(rows, row => random.Normal() + 0.5 * ability[row / Years] + premium[(int)firm[row]]);
        var x2 = Column(rows, row => random.Normal() - premium[(int)firm[row]]);
        var y = Column(rows, row => x1[row] - 0.5 * x2[row] + ability[row / Years] + premium[(int)firm[row]] + random.Normal());
        return Dataset.From(("worker", Column(rows, row => row / Years)), ("firm", firm), ("x1", x1), ("x2", x2), ("y", y));
    }

    private static double[] First(Fit fit) =>
        fit.IsReliable ? [fit.Estimates[0].Value, fit.Estimates[0].StandardError] : throw new InvalidOperationException(fit.ToString());
}
