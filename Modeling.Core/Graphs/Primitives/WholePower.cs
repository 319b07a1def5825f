namespace Modeling;

/// <summary>A small whole power, by repeated multiplication. Its derivatives are exact at 0 and for negative bases.</summary>
internal sealed class WholePower(int n) : FormulaOperation("Pow")
{
    /// <summary>Beyond this, the roundings of the products outgrow that of the general power.</summary>
    public const int Largest = 16;

    private static readonly WholePower[] Known = [.. Enumerable.Range(0, Largest + 1).Select(n => new WholePower(n))];

    public int Exponent => n;

    public static Node Of(Node x, int n) => n switch
    {
        < 0 => 1 / Of(x, -n),
        0 => Algebra.Where(x, 1, 1),
        1 => x,
        _ when x is Constant => Multiplied(x, n),
        _ => Known[n].Of(x),
    };

    public override Node Expand(Node[] x) => Multiplied(x[0], n);

    // d x^n = n x^(n-1) dx
    public override Node Slope(Node[] x, Node result, int i) => n * Of(x[0], n - 1);

    public override string Print(Printed[] x) => Printed.Call(Name, x, Axis.LabelOf(n));

    private static Node Multiplied(Node x, int n)
    {
        if (n == 1)
            return x;
        return n % 2 == 1 ? x * Multiplied(x, n - 1) : Multiplied(x * x, n / 2);
    }
}
