namespace Modeling.Tests.HandCoded;

/// <summary>Gauss-Legendre rules, by Newton's method on the roots of the Legendre polynomial.</summary>
internal static class HandGaussLegendre
{
    public static IEnumerable<(double Node, double Weight)> OnUnitInterval(int count)
    {
        for (var i = 0; i < count; i++)
        {
            // This start has about three correct digits, and each step doubles them.
            var root = Math.Cos(Math.PI * (i + 0.75) / (count + 0.5));
            for (var step = 0; step < 6; step++)
            {
                var (value, slope) = Legendre(count, root);
                root -= value / slope;
            }
            yield return ((1 - root) / 2, 1 / ((1 - root * root) * Math.Pow(Legendre(count, root).Slope, 2)));
        }
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        var (previous, value) = (1.0, x);
        for (var n = 2; n <= degree; n++)
            (previous, value) = (value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
        return (value, degree * (x * value - previous) / (x * x - 1));
    }
}
