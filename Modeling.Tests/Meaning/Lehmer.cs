namespace Modeling.Tests.Meaning;

/// <summary>The MINSTD generator, with which other programs can make the same data.</summary>
internal sealed class Lehmer
{
    private const long Modulus = 2147483647;

    private long state = 12345;

    public double Uniform()
    {
        state = state * 48271 % Modulus;
        return state / (double)Modulus;
    }

    public double Gaussian() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());
}
