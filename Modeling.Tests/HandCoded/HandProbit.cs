namespace Modeling.Tests.HandCoded;

/// <summary>
/// The mean of log Phi(a), with a = q w'gamma and q = 2d - 1. The regressors w are indexed [row][regressor] and hold their own constant.
/// </summary>
internal sealed class HandProbit(bool[] d, double[][] w, string[] regressorNames)
{
    public string[] ParameterNames { get; } = [.. regressorNames.Select(name => $"gamma[{name}]")];

    public double LogLikelihood(double[] point)
    {
        var sum = 0.0;
        for (var i = 0; i < d.Length; i++)
            sum += HandNormal.LogCdf(SignedIndex(point, i));
        return sum / d.Length;
    }

    /// <summary>mean(q m w), with m = phi(a) / Phi(a).</summary>
    public double[] Gradient(double[] point)
    {
        var gradient = new double[ParameterNames.Length];
        for (var i = 0; i < d.Length; i++)
        {
            var slope = Sign(i) * HandNormal.Mills(SignedIndex(point, i)) / d.Length;
            for (var k = 0; k < gradient.Length; k++)
                gradient[k] += slope * w[i][k];
        }
        return gradient;
    }

    /// <summary>-mean(m (m + a) w w').</summary>
    public double[,] Hessian(double[] point)
    {
        var count = ParameterNames.Length;
        var hessian = new double[count, count];
        for (var i = 0; i < d.Length; i++)
        {
            var curvature = HandNormal.MillsSlope(SignedIndex(point, i)) / d.Length;
            for (var k = 0; k < count; k++)
                for (var l = 0; l < count; l++)
                    hessian[k, l] += curvature * w[i][k] * w[i][l];
        }
        return hessian;
    }

    public double Sign(int row) => d[row] ? 1 : -1;

    /// <summary>a, from a point that begins with gamma.</summary>
    public double SignedIndex(double[] point, int row)
    {
        var index = 0.0;
        for (var k = 0; k < ParameterNames.Length; k++)
            index += w[row][k] * point[k];
        return Sign(row) * index;
    }
}
