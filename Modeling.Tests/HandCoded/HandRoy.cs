namespace Modeling.Tests.HandCoded;

/// <summary>
/// The Roy model's stacked estimating equations f = (q m w, 1[d = j] R e for each regime j), in the order of the parameters,
/// with R = (x, m) and e = y - x'beta_j - mills_j m. Outside the chosen regimes, y and x are not read.
/// </summary>
internal sealed class HandRoy
{
    private readonly double[] y;
    private readonly bool[] d;
    private readonly double[][] w;
    private readonly double[][] x;
    private readonly int[] regimes;

    /// <summary>w and x are indexed [row][regressor] and hold their own constants. The regimes are [0, 1], [0] or [1].</summary>
    public HandRoy(double[] y, bool[] d, double[][] w, string[] selectionNames, double[][] x, string[] outcomeNames, int[] regimes)
    {
        (this.y, this.d, this.w, this.x, this.regimes) = (y, d, w, x, regimes);
        Probit = new HandProbit(d, w, selectionNames);
        ParameterNames =
        [
            .. Probit.ParameterNames,
            .. regimes.SelectMany(j => outcomeNames.Select(name => $"beta{j}[{name}]").Append($"mills{j}")),
        ];
    }

    public HandProbit Probit { get; }

    public string[] ParameterNames { get; }

    /// <summary>f, indexed [row, equation].</summary>
    public double[,] Equations(double[] point)
    {
        var f = new double[d.Length, point.Length];
        for (var i = 0; i < d.Length; i++)
        {
            var mills = HandNormal.Mills(Probit.SignedIndex(point, i));
            for (var k = 0; k < w[i].Length; k++)
                f[i, k] = Probit.Sign(i) * mills * w[i][k];
            if (RegimeStart(i) is not { } start)
                continue;
            double[] r = [.. x[i], mills];
            var residual = Residual(point, start, r, i);
            for (var k = 0; k < r.Length; k++)
                f[i, start + k] = r[k] * residual;
        }
        return f;
    }

    public double[] MeanEquations(double[] point)
    {
        var f = Equations(point);
        var mean = new double[point.Length];
        for (var i = 0; i < d.Length; i++)
            for (var k = 0; k < mean.Length; k++)
                mean[k] += f[i, k] / d.Length;
        return mean;
    }

    /// <summary>The Jacobian of mean(f), indexed [equation, parameter].</summary>
    public double[,] Jacobian(double[] point)
    {
        var jacobian = new double[point.Length, point.Length];
        var hessian = Probit.Hessian(point);
        var gammas = Probit.ParameterNames.Length;
        for (var k = 0; k < gammas; k++)
            for (var l = 0; l < gammas; l++)
                jacobian[k, l] = hessian[k, l];

        for (var i = 0; i < d.Length; i++)
        {
            if (RegimeStart(i) is not { } start)
                continue;
            var a = Probit.SignedIndex(point, i);
            double[] r = [.. x[i], HandNormal.Mills(a)];
            var last = r.Length - 1;
            var millsByIndex = Probit.Sign(i) * HandNormal.MillsSlope(a);
            for (var k = 0; k < r.Length; k++)
            {
                // gamma moves m, which is in e and is also the last element of R.
                var byMills = (k == last ? Residual(point, start, r, i) : 0) - r[k] * point[start + last];
                for (var l = 0; l < gammas; l++)
                    jacobian[start + k, l] += byMills * millsByIndex * w[i][l] / d.Length;
                for (var l = 0; l < r.Length; l++)
                    jacobian[start + k, start + l] -= r[k] * r[l] / d.Length;
            }
        }
        return jacobian;
    }

    // Where the parameters of the row's regime begin, if that regime is estimated.
    private int? RegimeStart(int row)
    {
        var block = Array.IndexOf(regimes, d[row] ? 1 : 0);
        return block < 0 ? null : w[row].Length + block * (x[row].Length + 1);
    }

    private double Residual(double[] point, int start, double[] r, int row)
    {
        var residual = y[row];
        for (var k = 0; k < r.Length; k++)
            residual -= r[k] * point[start + k];
        return residual;
    }
}
