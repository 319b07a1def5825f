namespace Modeling.Tests.Meaning;

/// <summary>Data and statistics in plain doubles, which owe nothing to the library, and the assertions that these tests share.</summary>
internal static class Plain
{
    public static readonly FitOptions Robust = new() { Covariance = Covariance.Robust, SmallSample = SmallSample.None };

    public static double[] Make(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    /// <summary>Element i of the k-th of several irregular series between -1 and 1, which other programs can reproduce.</summary>
    public static double U(int k, int i) => Math.Sin(k * (double)(i * i) * 1.7 + k);

    public static double Total(int count, Func<int, double> value) => Enumerable.Range(0, count).Sum(value);

    public static double WeightedMean(double[] weights, Func<int, double> value) =>
        Total(weights.Length, i => weights[i] == 0 ? 0 : weights[i] * value(i)) / weights.Sum();

    /// <summary>The standard error of an estimate on which the observations have these influences.</summary>
    public static double ErrorFrom(IEnumerable<double> influences) => Math.Sqrt(influences.Sum(influence => influence * influence));

    public static double[] InfluencesOnMean(double[] values)
    {
        var mean = values.Average();
        return [.. values.Select(value => (value - mean) / values.Length)];
    }

    /// <summary>Adds up runs of consecutive values.</summary>
    public static double[] InClustersOf(int size, double[] values) => [.. values.Chunk(size).Select(cluster => cluster.Sum())];

    /// <summary>The zero of a decreasing function between -10 and 10.</summary>
    public static double Bisect(Func<double, double> decreasing)
    {
        var (low, high) = (-10.0, 10.0);
        for (var halving = 0; halving < 60; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = decreasing(middle) > 0 ? (middle, high) : (low, middle);
        }

        return low;
    }

    public static Dataset Repeat(Dataset data, string frequency) =>
        data.Take([.. data[frequency].ToArray().SelectMany((count, row) => Enumerable.Repeat(row, (int)count))]);

    public static void AssertWarns(Fit fit) => Assert.True(fit.Warnings.Count > 0, $"A warning is due:\n{fit}");

    public static void AssertQuiet(Fit fit) => Assert.True(fit.IsReliable && fit.Warnings.Count == 0, $"No warning is due:\n{fit}");

    /// <summary>For cases where the design allows either.</summary>
    public static void RightOrWarns(Fit fit, double right, double actual, double relative)
    {
        if (fit.Warnings.Count == 0)
            Close.To(right, actual, relative);
    }

    /// <summary>For cases where the design promises no number, but a wrong one would mislead.</summary>
    public static void PassesOrIsRefused(Action check)
    {
        var error = Record.Exception(check);
        Assert.True(error is null or ModelingException, error?.ToString());
    }
}
