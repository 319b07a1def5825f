namespace Modeling.Tests.HandCoded;

/// <summary>
/// Sample covariances of log income between periods t and t + s in an unbalanced panel. Each comes from the n persons seen in both
/// periods, around those persons' own means, with divisor n - 1. A NaN income counts as not seen.
/// </summary>
internal sealed class HandIncomePanel
{
    // A person's share of each moment's sampling error, indexed [moment][person]; zero for one who lacks the moment.
    private readonly double[][] influence;

    public HandIncomePanel(int[] person, int[] period, double[] logIncome, (int T, int S)[] moments)
    {
        var persons = person.Distinct().ToArray();
        var income = Enumerable.Range(0, person.Length)
            .Where(row => !double.IsNaN(logIncome[row]))
            .ToDictionary(row => (person[row], period[row]), row => logIncome[row]);

        Moments = new double[moments.Length];
        Counts = new int[moments.Length];
        influence = new double[moments.Length][];
        for (var m = 0; m < moments.Length; m++)
        {
            var pairs = new List<(int Person, double Early, double Late)>();
            var (t, s) = moments[m];
            for (var i = 0; i < persons.Length; i++)
                if (income.TryGetValue((persons[i], t), out var early) && income.TryGetValue((persons[i], t + s), out var late))
                    pairs.Add((i, early, late));

            var n = Counts[m] = pairs.Count;
            var (earlyMean, lateMean) = (pairs.Average(pair => pair.Early), pairs.Average(pair => pair.Late));
            var products = pairs.Select(pair => (pair.Early - earlyMean) * (pair.Late - lateMean)).ToArray();
            var total = products.Sum();
            Moments[m] = total / (n - 1);
            influence[m] = new double[persons.Length];
            for (var k = 0; k < n; k++)
                influence[m][pairs[k].Person] = (products[k] - total / n) / Math.Sqrt(n * (n - 1.0));
        }
    }

    public double[] Moments { get; }

    /// <summary>The number of persons behind each moment.</summary>
    public int[] Counts { get; }

    /// <summary>
    /// V[a,b] = sum over persons with both moments of (p_a - mean p_a)(p_b - mean p_b) / sqrt(n_a (n_a - 1) n_b (n_b - 1)), where p is
    /// the product of demeaned incomes. In a balanced panel this is the sample covariance of the products, divided by N.
    /// </summary>
    public double[,] Covariance()
    {
        var covariance = new double[Moments.Length, Moments.Length];
        for (var a = 0; a < Moments.Length; a++)
            for (var b = 0; b < Moments.Length; b++)
                for (var i = 0; i < influence[a].Length; i++)
                    covariance[a, b] += influence[a][i] * influence[b][i];
        return covariance;
    }
}
