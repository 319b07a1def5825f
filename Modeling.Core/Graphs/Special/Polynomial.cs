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

    public static double[] Series(int terms, Func<int, double> coefficient) => [.. Enumerable.Range(0, terms).Select(coefficient)];

    /// <summary>x (x + 1) ... (x + n - 1); with x = 1, the factorial of n.</summary>
    public static double Rising(double x, int n) => Enumerable.Range(0, n).Aggregate(1.0, (product, i) => product * (x + i));
}
