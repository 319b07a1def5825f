namespace Modeling.Tests.HandCoded.Checks;

/// <summary>Asserts that analytic derivatives agree with five-point central differences.</summary>
internal static class CentralDifferences
{
    private const double Tolerance = 1e-7;

    public static void MatchGradient(Func<double[], double> function, double[] point, double[] gradient) =>
        Close.To(Differences(at => [function(at)], point).Cast<double>().ToArray(), gradient, Tolerance, Floor(gradient), "gradient");

    public static void MatchJacobian(Func<double[], double[]> function, double[] point, double[,] jacobian) =>
        Close.To(Differences(function, point), jacobian, Tolerance, Floor(jacobian.Cast<double>()), "Jacobian");

    // Rounding in the differences scales with the largest derivative, not with each one.
    private static double Floor(IEnumerable<double> derivatives) => 1e-9 * derivatives.Max(Math.Abs);

    private static double[,] Differences(Func<double[], double[]> function, double[] point)
    {
        var jacobian = new double[function(point).Length, point.Length];
        for (var k = 0; k < point.Length; k++)
        {
            var step = 1e-4 * Math.Max(Math.Abs(point[k]), 0.1);
            double[] Moved(int steps) => function([.. point.Select((value, j) => j == k ? value + steps * step : value)]);
            var (farBelow, below, above, farAbove) = (Moved(-2), Moved(-1), Moved(1), Moved(2));
            for (var i = 0; i < above.Length; i++)
                jacobian[i, k] = (8 * (above[i] - below[i]) - (farAbove[i] - farBelow[i])) / (12 * step);
        }
        return jacobian;
    }
}
