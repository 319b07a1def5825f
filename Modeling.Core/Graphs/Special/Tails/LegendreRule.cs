namespace Modeling;

/// <summary>A Gauss-Legendre rule from 0 to 1, along an axis that only its own sums see.</summary>
internal sealed class LegendreRule
{
    /// <summary>Newton's method doubles the digits of a node at each step, from a start that has two.</summary>
    private const int NewtonSteps = 5;

    private readonly Axis axis;
    private readonly Data weights;

    public LegendreRule(int count)
    {
        axis = Axis.Hidden("node", count);
        var roots = Polynomial.Series(count, i => Root(count, i));
        Nodes = new Data("nodes", [axis], Array.ConvertAll(roots, x => (1 - x) / 2));
        weights = new("weights", [axis], Array.ConvertAll(roots, x => 1 / ((1 - x) * (1 + x) * Math.Pow(Legendre(count, x).Slope, 2))));
    }

    public Node Nodes { get; }

    /// <summary>The mean of a function from its values at the <see cref="Nodes"/>.</summary>
    public Node Mean(Node values) => Reduce.Sum(weights * values, [axis]);

    private static double Root(int degree, int number)
    {
        var x = Math.Cos(Math.PI * (number + 0.75) / (degree + 0.5));
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (value, slope) = Legendre(degree, x);
            x -= value / slope;
        }
        return x;
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        var (previous, value) = (0.0, 1.0);
        for (var n = 1; n <= degree; n++)
            (previous, value) = (value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
        return (value, degree * (previous - x * value) / ((1 - x) * (1 + x)));
    }
}
