using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Modeling;

/// <summary>The HAC sum over t and s of k(|t - s| / bandwidth) m[t] m[s]'. A row that is left out keeps its place in time.</summary>
internal static class LongRunCovariance
{
    private const int MostDirectLags = 200;

    /// <summary>The matrix, from one row of moments for each period.</summary>
    public static Matrix Of(Matrix series, HacKernel kernel, double bandwidth)
    {
        var weights = Weights(kernel, bandwidth, series.RowCount);
        var columns = series.Transpose();
        var smoothed = new Matrix(columns.RowCount, columns.ColumnCount);
        for (var column = 0; column < columns.RowCount; column++)
            Smooth(columns.Row(column), weights, smoothed.Row(column));
        var sum = smoothed * series;
        sum.MirrorUpperTriangle();
        return sum;
    }

    /// <summary>The same sum for one series, as an expression.</summary>
    public static Node Of(Node series, Axis time, HacKernel kernel, double bandwidth)
    {
        var weights = Weights(kernel, bandwidth, time.Length);
        var lag = Axis.Hidden("lag", weights.Length);
        var (back, both) = (new int[new[] { time, lag }.Size()], new double[time.Length * lag.Length]);
        for (var at = 0; at < back.Length; at++)
        {
            var (t, j) = Math.DivRem(at, lag.Length);
            (back[at], both[at]) = (Math.Max(t - j, 0), j > t ? 0 : j == 0 ? 1 : 2 * weights[j]);
        }
        var earlier = Gather.Of(series, [new([time, lag], back, time)]);
        return Reduce.Sum(series * Reduce.Sum(new Data("the kernel", [time, lag], both) * earlier, [lag]), [time]);
    }

    /// <summary>Andrews (1991), equations 6.2 and 6.4, with each column standardised so that units do not matter.</summary>
    public static double Bandwidth(Matrix series, HacKernel kernel)
    {
        var (columns, n) = (series.Transpose(), series.RowCount);
        var (bias, size) = (0.0, 0.0);
        for (var column = 0; column < columns.RowCount; column++)
        {
            var mean = columns.Row(column).ToArray().Average();
            var x = Array.ConvertAll(columns.Row(column).ToArray(), value => value - mean);
            var rho =
                VectorArithmetic.Inner(x.AsSpan(1), x.AsSpan(0, n - 1)) / VectorArithmetic.Inner(x.AsSpan(0, n - 1), x.AsSpan(0, n - 1));
            if (!double.IsFinite(rho))
                continue;
            rho = Math.Clamp(rho, -0.97, 0.97);
            var spectrum = Math.Pow(1 - rho * rho, 2) / Math.Pow(1 - rho, 4);
            bias += spectrum * 4 * rho * rho / Math.Pow((1 - rho) * (kernel == HacKernel.Bartlett ? 1 + rho : 1 - rho), 2);
            size += spectrum;
        }
        var scaled = size > 0 ? n * bias / size : 0;
        return kernel switch
        {
            HacKernel.Bartlett => 1.1447 * Math.Cbrt(scaled),
            HacKernel.Parzen => 2.6614 * Math.Pow(scaled, 0.2),
            _ => 1.3221 * Math.Pow(scaled, 0.2),
        };
    }

    /// <summary>The weights of lags 0, 1, 2, ... up to the last that is not zero.</summary>
    private static double[] Weights(HacKernel kernel, double bandwidth, int periods)
    {
        var count = kernel == HacKernel.QuadraticSpectral && bandwidth > 0 ? periods : (int)Math.Clamp(Math.Ceiling(bandwidth), 1, periods);
        return [1, .. Enumerable.Range(1, count - 1).Select(lag => lag / bandwidth).Select(x => kernel switch
        {
            HacKernel.Bartlett => 1 - x,
            HacKernel.Parzen => x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * Math.Pow(1 - x, 3),
            _ => 1.2 * Math.PI * x is var z && z < 1e-3 ? 1 - z * z / 10 : 3 * (Math.Sin(z) / z - Math.Cos(z)) / (z * z),
        })];
    }

    private static void Smooth(ReadOnlySpan<double> x, double[] weights, Span<double> result)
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
