namespace Modeling;

internal static class Polynomial
{
    /// <summary>
    /// The polynomial with these coefficients, lowest power first. Even and odd powers run side by side, which halves the latency.
    /// </summary>
    public static Node At(Node x, double[] coefficients)
    {
        var square = x * x;
        return MultiplyAdd.Instance.Of(Horner(1), x, Horner(0));

        Node Horner(int first) => coefficients.Where((_, power) => power % 2 == first).Reverse()
            .Select(c => (Node)c).Aggregate((sum, c) => MultiplyAdd.Instance.Of(sum, square, c));
    }

    /// <summary>(p(y) - p(x)) / (y - x) for the polynomial p, by synthetic division, which subtracts nothing.</summary>
    public static Node Secant(Node x, Node y, double[] coefficients)
    {
        Node value = coefficients[^1], secant = value;
        for (var power = coefficients.Length - 2; power > 0; power--)
        {
            value = value * x + coefficients[power];
            secant = MultiplyAdd.Instance.Of(secant, y, value);
        }
        return secant;
    }

    public static double[] Series(int terms, Func<int, double> coefficient) => [.. Enumerable.Range(0, terms).Select(coefficient)];

    /// <summary>x (x + 1) ... (x + n - 1); with x = 1, the factorial of n.</summary>
    public static double Rising(double x, int n) => Enumerable.Range(0, n).Aggregate(1.0, (product, i) => product * (x + i));
}
