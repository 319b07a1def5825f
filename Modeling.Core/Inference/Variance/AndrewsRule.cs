namespace Modeling;

/// <summary>Andrews' (1991) bandwidth, equations 6.2 and 6.4, with each column standardised so that units do not matter.</summary>
internal static class AndrewsRule
{
    /// <summary>Nearer to a unit root, the bandwidth would grow without limit. The cap is that of Andrews and Monahan (1992).</summary>
    private const double LargestAutocorrelation = 0.97;

    /// <param name="moments">One row for each cell.</param>
    /// <param name="line">The cells. The units of a panel share one autocorrelation, from the pairs of periods that are adjacent.</param>
    /// <param name="kernel">The kernel.</param>
    public static double Bandwidth(SparseMatrix moments, Timeline line, HacKernel kernel)
    {
        // One more element spares the last cell a test of its own.
        bool[] follows = [.. Enumerable.Range(0, line.Count).Select(cell => line.Spacing(cell) == 1), false];
        var (columns, pairs) = (moments.Transpose(), follows.Count(isAdjacent => isAdjacent));
        var (bias, size) = (0.0, 0.0);
        for (var column = 0; column < columns.RowCount; column++)
        {
            var rho = Autocorrelation(columns.ColumnsOf(column), columns.ValuesOf(column), follows, pairs);
            if (!double.IsFinite(rho))
                continue;
            rho = Math.Clamp(rho, -LargestAutocorrelation, LargestAutocorrelation);
            var spectrum = Math.Pow(1 - rho * rho, 2) / Math.Pow(1 - rho, 4);
            bias += spectrum * 4 * rho * rho / Math.Pow((1 - rho) * (kernel == HacKernel.Bartlett ? 1 + rho : 1 - rho), 2);
            size += spectrum;
        }
        var scaled = size > 0 ? line.Count * bias / size : 0;
        return kernel switch
        {
            HacKernel.Bartlett => 1.1447 * Math.Cbrt(scaled),
            HacKernel.Parzen => 2.6614 * Math.Pow(scaled, 0.2),
            _ => 1.3221 * Math.Pow(scaled, 0.2),
        };
    }

    /// <summary>
    /// The sum of (x[t] - m)(x[t-1] - m) over that of (x[t-1] - m)^2, for the mean m. Both are multiplied out, so that only the stored
    /// entries need be read.
    /// </summary>
    private static double Autocorrelation(ReadOnlySpan<int> cells, ReadOnlySpan<double> x, bool[] follows, int pairs)
    {
        double total = 0, later = 0, earlier = 0, squares = 0, products = 0;
        for (var at = 0; at < cells.Length; at++)
        {
            total += x[at];
            later += follows[cells[at]] ? x[at] : 0;
            if (!follows[cells[at] + 1])
                continue;
            earlier += x[at];
            squares += x[at] * x[at];
            products += at + 1 < cells.Length && cells[at + 1] == cells[at] + 1 ? x[at] * x[at + 1] : 0;
        }
        var mean = total / (follows.Length - 1);
        return (products - mean * (later + earlier) + pairs * mean * mean) / (squares - 2 * mean * earlier + pairs * mean * mean);
    }
}
