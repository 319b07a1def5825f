namespace Modeling;

/// <summary>Small whole powers by repeated multiplication. Their derivatives are exact at 0 and for negative bases.</summary>
internal static class Powers
{
    public const int Largest = 16;

    private static readonly Operation?[] Known = new Operation?[Largest + 1];

    public static Tensor Whole(Tensor x, int n) => n switch
    {
        < 0 => 1 / Whole(x, -n),
        0 => Functions.Where(x, 1, 1),
        1 => x,
        _ when x is Constant => Multiplied(x, n),

        // d x^n = n x^(n-1) dx
        _ => (Known[n] ??= new("Pow", a => Multiplied(a, n), (a, _) => n * Whole(a, n - 1))).Of(x),
    };

    private static Tensor Multiplied(Tensor x, int n) => n == 1 ? x : n % 2 == 1 ? x * Multiplied(x, n - 1) : Multiplied(x * x, n / 2);
}
