namespace Modeling.Tests.HandCoded;

/// <summary>Cov(log y_t, log y_(t+s)) = var_alpha + rho^s var_eta (1 + rho^2 + ... + rho^(2(t-2))), for each (t >= 1, s).</summary>
internal sealed class HandIncomeProcess((int T, int S)[] moments)
{
    public string[] ParameterNames { get; } = ["rho", "var_alpha", "var_eta"];

    public double[] Moments(double[] point) => [.. moments.Select(moment => point[1] + point[2] * Persistence(point[0], moment).Value)];

    /// <summary>Indexed [moment, parameter].</summary>
    public double[,] Jacobian(double[] point)
    {
        var jacobian = new double[moments.Length, 3];
        for (var m = 0; m < moments.Length; m++)
        {
            var (value, slope) = Persistence(point[0], moments[m]);
            jacobian[m, 0] = point[2] * slope;
            jacobian[m, 1] = 1;
            jacobian[m, 2] = value;
        }
        return jacobian;
    }

    // rho^s + rho^(s+2) + ..., with t - 1 terms. Unlike the closed form, the sum is accurate as rho nears 1.
    private static (double Value, double Slope) Persistence(double rho, (int T, int S) moment)
    {
        var (value, slope) = (0.0, 0.0);
        for (var j = 0; j < moment.T - 1; j++)
        {
            var power = moment.S + 2 * j;
            value += Math.Pow(rho, power);
            slope += power == 0 ? 0 : power * Math.Pow(rho, power - 1);
        }
        return (value, slope);
    }
}
