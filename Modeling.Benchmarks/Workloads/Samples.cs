namespace Modeling.Benchmarks;

/// <summary>Seeded data for the workloads, with the column names that the peers read.</summary>
internal static class Samples
{
    public const int Rows = 1_000_000, WideRows = 100_000, ChoiceSets = 20_000, SearchRows = 200_000;
    public const int Persons = 2000, Periods = 10, DrawCount = 200;

    public static Dataset Named(string name) => name switch
    {
        "mixture" => Mixture(Rows),
        "probit" => Probit(Rows),
        "wage" => Wage(Rows),
        "wide" => WideLogit(WideRows),
        "multinomial" => Multinomial(WideRows),
        "workers" => ManyEffects.WorkerPanel(),
        "instruments" => Instruments(WideRows),
        "equations" => Equations(WideRows),
        "alternatives" => Alternatives(ChoiceSets),
        "search" => Search(SearchRows),
        "choices" => Choices(Persons),
        "draws" => Dataset.From(("normal", Tastes(new("person", Persons), new("attribute", 3)).Normal.ToArray())),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static Dataset Mixture(int rows) =>
        Dataset.From(("y", Column(rows, 1, (random, _) => random.NextDouble() < 0.4 ? random.Normal() : 2 + 0.5 * random.Normal())));

    public static Dataset Probit(int rows, int regressors = 9)
    {
        var x = Regressors(rows, regressors, firstSeed: 10);
        var d = Column(rows, 2, (random, i) =>
        {
            var index = 0.2 + random.Normal();
            for (var k = 0; k < regressors; k++)
                index += (0.1 * k - 0.4) * x[k][i];
            return index > 0 ? 1 : 0;
        });
        return Table("d", d, x);
    }

    public static Dataset WideLogit(int rows, int regressors = 199)
    {
        var x = Regressors(rows, regressors, firstSeed: 100);
        var d = Column(rows, 50, (random, i) =>
        {
            var index = Enumerable.Range(0, x.Length).Sum(k => (0.001 * (k % 200) - 0.1) * x[k][i]);
            return index + random.Gumbel() > random.Gumbel() ? 1 : 0;
        });
        return Table("d", d, x);
    }

    public static Dataset Multinomial(int rows)
    {
        var x = Regressors(rows, 29, firstSeed: 300);
        var slopes = Regressors(x.Length, 10, firstSeed: 400);
        double Utility(int choice, int row) => 0.15 * Enumerable.Range(0, x.Length).Sum(k => slopes[choice][k] * x[k][row]);
        var choices = Column(rows, 51, (random, i) => 1 + Enumerable.Range(0, slopes.Length).MaxBy(j => Utility(j, i) + random.Gumbel()));
        return Table("choice", choices, x);
    }

    public static Dataset Instruments(int rows)
    {
        var z = Regressors(rows, 100, firstSeed: 500);
        double[][] x = [.. Enumerable.Range(0, 10).Select(k => Column(rows, 600 + k, (random, i) => z[k][i] + random.Normal()))];
        return Dataset.From([("y", Column(rows, 52, (random, i) => x[0][i] + random.Normal())), .. Numbered("x", x), .. Numbered("z", z)]);
    }

    public static Dataset Equations(int rows)
    {
        var z = Regressors(rows, 10, firstSeed: 700);
        double[][] y = [.. Enumerable.Range(0, 20).Select(k => Column(rows, 800 + k, (random, i) => z[k % 5][i] + random.Normal()))];
        return Dataset.From([.. Numbered("y", y), .. Numbered("z", z)]);
    }

    /// <summary>A row for each of 30 alternatives in each choice set.</summary>
    public static Dataset Alternatives(int sets)
    {
        const int Count = 30;
        var x = Regressors(sets * Count, 8, firstSeed: 900);
        var best = Column(sets, 53, (random, set) => Enumerable.Range(0, Count).MaxBy(j => x[1][set * Count + j] + random.Gumbel()));
        (string, double[]) Of(string name, Func<int, double> cell) => (name, Column(sets * Count, 0, (_, i) => cell(i)));
        return Dataset.From(
        [
            Of("set", i => i / Count), Of("alternative", i => 1 + i % Count), Of("chosen", i => best[i / Count] == i % Count ? 1 : 0),
            .. Numbered("x", x),
        ]);
    }

    public static Dataset Wage(int rows)
    {
        var family = Column(rows, 3, (random, _) => random.Next(1, 6));
        var income = Column(rows, 4, (random, _) => 20_000 + 5000 * random.Normal());
        var education = Column(rows, 5, (random, _) => random.Next(8, 21));
        var hours = Column(rows, 6, (random, i) => 40 + 2 * family[i] - 0.001 * income[i] + 0.5 * random.Normal());
        var wage = Column(rows, 7, (random, i) => Math.Exp(0.05 * hours[i] + 0.1 * education[i]) + 5 * random.Normal());
        return Dataset.From(("wage", wage), ("hours", hours), ("education", education), ("family_size", family), ("income", income));
    }

    public static Dataset Search(int rows)
    {
        var employed = Column(rows, 20, (random, _) => random.NextDouble() < 0.95 ? 1 : 0);
        var months = Column(rows, 21, (random, i) => employed[i] > 0 ? double.NaN : Math.Floor(-5 * Math.Log(1 - random.NextDouble())));
        var wage = Column(rows, 22, (random, i) =>
        {
            double offer;
            do
                offer = 2.9 + 0.6 * random.Normal();
            while (offer < Math.Log(9));
            return employed[i] > 0 ? Math.Exp(offer + 0.05 * random.Normal()) : double.NaN;
        });
        return Dataset.From(("employed", employed), ("months", months), ("wage", wage));
    }

    /// <summary>Column x{j}{k} is attribute k of alternative j.</summary>
    public static Dataset Choices(int persons)
    {
        var rows = persons * Periods;
        var x = Regressors(rows, 9, firstSeed: 30);
        double[][] taste = [.. Enumerable.Range(0, 3).Select(k => Column(persons, 40 + k, (random, _) => 0.5 + 0.5 * random.Normal()))];
        var choice = Column(rows, 43, (random, i) => 1 + Enumerable.Range(0, 3).MaxBy(j =>
            Enumerable.Range(0, 3).Sum(k => taste[k][i / Periods] * x[3 * j + k][i]) + random.Gumbel()));
        var person = Column(rows, 0, (_, i) => i / Periods);
        return Dataset.From([("person", person), ("choice", choice), .. x.Select((column, at) => ($"x{at / 3 + 1}{at % 3 + 1}", column))]);
    }

    public static Draws Tastes(Axis persons, Axis attributes) => Draws.Halton(DrawCount, per: persons, dimensions: attributes);

    private static double[][] Regressors(int rows, int count, int firstSeed) =>
        [.. Enumerable.Range(firstSeed, count).Select(seed => Column(rows, seed, (random, _) => random.Normal()))];

    private static Dataset Table(string outcome, double[] y, double[][] x) => Dataset.From([(outcome, y), .. Numbered("x", x)]);

    private static IEnumerable<(string, double[])> Numbered(string letter, double[][] columns) =>
        columns.Select((column, k) => ($"{letter}{k + 1}", column));

    // Seven decimals keep the peers' files short, and are read back exactly.
    private static double[] Column(int rows, int seed, Func<Random, int, double> cell)
    {
        var (random, column) = (new MathNet.Numerics.Random.Xoshiro256StarStar(seed, threadSafe: false), new double[rows]);
        for (var i = 0; i < rows; i++)
            column[i] = Math.Round(cell(random, i), 7);
        return column;
    }

    public static double Normal(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    private static double Gumbel(this Random random) => -Math.Log(-Math.Log(random.NextDouble()));
}
