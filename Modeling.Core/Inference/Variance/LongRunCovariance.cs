using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Modeling;

/// <summary>The HAC sum of k(|t - s| / bandwidth) m[t] m[s]' over the pairs of periods t and s within each unit.</summary>
/// <param name="line">The units and periods that have moments.</param>
/// <param name="kernel">k.</param>
/// <param name="bandwidth">The bandwidth, in periods.</param>
internal sealed class LongRunCovariance(Timeline line, HacKernel kernel, double bandwidth)
{
    /// <summary>With more lags, a Fourier transform is faster than adding them one by one.</summary>
    private const int MostDirectLags = 200;

    /// <summary>A unit with fewer periods is added pair by pair, which needs no arrays of its own.</summary>
    private const int FewestOnGrid = 64;

    /// <summary>Gaps in time, and zeros among the moments, are filled in only if that takes at most this many times the memory.</summary>
    private const int MostFill = 8;

    /// <summary>An expression stores a weight and a position for each pair. This many take half a gigabyte.</summary>
    private const long MostPairsInExpression = 40_000_000;

    private readonly double reach = kernel.Reach(bandwidth);

    /// <summary>False when <see cref="Of(Node, Axis)"/> would take too much memory.</summary>
    public bool FitsInExpression => (long)line.Count * MostEarlier <= MostPairsInExpression;

    /// <summary>The most cells that any one has within reach before it, with itself.</summary>
    private int MostEarlier => Enumerable.Range(0, line.Count).Zip(FirstInReach).Max(pair => pair.First - pair.Second) + 1;

    /// <summary>For each cell, the earliest that has a weight with it.</summary>
    private int[] FirstInReach => field ??= FindFirstInReach();

    /// <summary>The matrix, from one row of moments for each cell.</summary>
    public SparseMatrix Of(SparseMatrix moments)
    {
        // The dummies of a panel's units leave most moments zero, and smoothing within units keeps them so.
        if (!line.IsOneSeries && (long)MostFill * moments.StoredCount < (long)moments.RowCount * moments.ColumnCount)
        {
            var half = moments.Transpose().Times(HalfSmoothed(moments));
            return half.Plus(half.Transpose());
        }

        var series = moments.ToMatrix();
        var smoothed = series.Copy();
        foreach (var (start, end) in line.Runs)
        {
            if (end - start >= FewestOnGrid && line.Distance(start, end - 1) < (double)MostFill * (end - start))
                SmoothOnGrid(series, start, end, smoothed);
            else
                SmoothByPairs(series, start, end, smoothed);
        }
        var sum = smoothed.TransposeTimes(series);
        sum.MirrorUpperTriangle();
        return SparseMatrix.From(sum);
    }

    /// <summary>The same sum for one number in each cell, as an expression.</summary>
    public Node Of(Node series, Axis cells)
    {
        if (!FitsInExpression)
        {
            throw new ModelingException(
                $"Continuous updating and Windmeijer's errors would need the HAC weights of {line.Count} periods with up to " +
                $"{MostEarlier} others each, which are too many to store. Use the Bartlett or Parzen kernel with a smaller bandwidth, " +
                "or iterated GMM.");
        }

        var lag = Axis.Hidden("lag", MostEarlier);
        Axis[] table = [cells, lag];
        var (back, both) = (new int[table.Size()], new double[table.Size()]);
        for (var at = 0; at < back.Length; at++)
        {
            var (cell, j) = Math.DivRem(at, lag.Length);
            back[at] = Math.Max(cell - j, FirstInReach[cell]);
            both[at] = j == 0 ? 1 : back[at] == cell - j ? 2 * WeightOf(cell - j, cell) : 0;
        }
        var earlier = Gather.Of(series, [new(table, back, cells)]);
        return Reduce.Sum(series * Reduce.Sum(new Data("the kernel", table, both) * earlier, [lag]), [cells]);
    }

    private double WeightOf(int one, int other) => kernel.Weight(line.Distance(one, other) / bandwidth);

    private int[] FindFirstInReach()
    {
        var first = new int[line.Count];
        for (int cell = 0, earliest = 0; cell < line.Count; cell++)
        {
            while (earliest < cell && line.Distance(earliest, cell) >= reach)
                earliest++;
            first[cell] = earliest;
        }
        return first;
    }

    /// <summary>Half of each row, plus the weighted rows before it.</summary>
    private SparseMatrix HalfSmoothed(SparseMatrix moments)
    {
        var smoothed = new SparseRowBuilder(moments.RowCount, moments.ColumnCount, moments.StoredCount);
        for (var cell = 0; cell < line.Count; cell++)
        {
            smoothed.AddRow(moments, cell, 0.5);
            for (var earlier = FirstInReach[cell]; earlier < cell; earlier++)
                smoothed.AddRow(moments, earlier, WeightOf(earlier, cell));
            smoothed.FinishRow();
        }
        return smoothed.Build();
    }

    private void SmoothByPairs(Matrix series, int start, int end, Matrix smoothed)
    {
        for (var cell = start; cell < end; cell++)
        {
            for (var earlier = FirstInReach[cell]; earlier < cell; earlier++)
            {
                var weight = WeightOf(earlier, cell);
                VectorArithmetic.AddScaled(smoothed.Row(cell), weight, series.Row(earlier));
                VectorArithmetic.AddScaled(smoothed.Row(earlier), weight, series.Row(cell));
            }
        }
    }

    /// <summary>Lays each column out with a zero in every gap, where smoothing is a convolution.</summary>
    private void SmoothOnGrid(Matrix series, int start, int end, Matrix smoothed)
    {
        var periods = (int)line.Distance(start, end - 1) + 1;
        var lags = (int)Math.Clamp(Math.Ceiling(reach), 1, periods);
        double[] weights = [1, .. Enumerable.Range(1, lags - 1).Select(lag => kernel.Weight(lag / bandwidth))];
        var (spread, result) = (new double[periods], new double[periods]);
        for (var column = 0; column < series.ColumnCount; column++)
        {
            for (var cell = start; cell < end; cell++)
                spread[(int)line.Distance(start, cell)] = series[cell, column];
            Convolve(spread, weights, result);
            for (var cell = start; cell < end; cell++)
                smoothed[cell, column] = result[(int)line.Distance(start, cell)];
        }
    }

    private static void Convolve(ReadOnlySpan<double> x, double[] weights, Span<double> result)
    {
        if (weights.Length <= MostDirectLags)
        {
            x.CopyTo(result);
            for (var lag = 1; lag < weights.Length; lag++)
            {
                VectorArithmetic.AddScaled(result[lag..], weights[lag], x[..^lag]);
                VectorArithmetic.AddScaled(result[..^lag], weights[lag], x[lag..]);
            }
            return;
        }

        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(x.Length + weights.Length));
        var (signal, filter) = (new Complex[length], new Complex[length]);
        for (var t = 0; t < x.Length; t++)
            signal[t] = x[t];
        for (var lag = 0; lag < weights.Length; lag++)
            filter[lag] = filter[(length - lag) % length] = weights[lag];
        Fourier.Forward(signal, FourierOptions.Matlab);
        Fourier.Forward(filter, FourierOptions.Matlab);
        Complex[] product = [.. signal.Zip(filter, (a, b) => a * b)];
        Fourier.Inverse(product, FourierOptions.Matlab);
        for (var t = 0; t < x.Length; t++)
            result[t] = product[t].Real;
    }
}
