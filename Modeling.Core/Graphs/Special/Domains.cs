namespace Modeling;

/// <summary>The identity, but NaN below zero: a distribution with an impossible argument must not give a plausible number.</summary>
internal static class Domains
{
    public static readonly Operation Deviation = NotNegative("a standard deviation");

    public static readonly Operation Mean = NotNegative("a Poisson mean");

    public static readonly Operation Rate = NotNegative("a rate");

    private static Composite NotNegative(string name) => new($"{name} ", x => Branch.Instance.Of(x < 0, double.NaN, x), (_, _) => 1);
}
