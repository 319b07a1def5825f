namespace Modeling.Cli;

/// <summary>Draws data against a model in the same small space for any number of rows.</summary>
internal static class BinnedMeans
{
    private const int Bins = 20;

    /// <summary>Sorts the complete rows by x into bins of equal size, and draws the bins' means.</summary>
    public static Chart WithBinnedMeans(this Chart chart, double[] x, double[] observed, double[] fitted)
    {
        int[] rows =
            [.. Enumerable.Range(0, x.Length).Where(row => double.IsFinite(x[row] + observed[row] + fitted[row])).OrderBy(row => x[row])];
        var bins = rows.Index().GroupBy(pair => (long)pair.Index * Bins / rows.Length, pair => pair.Item).ToArray();
        double[] Means(double[] values) => Array.ConvertAll(bins, bin => bin.Average(row => values[row]));
        return chart.WithPoints("Data", Means(x), Means(observed)).WithLine("Model", Means(x), Means(fitted));
    }
}
