namespace Modeling;

/// <summary>The weights that HAC covariances give to distances in time.</summary>
internal static class HacKernels
{
    /// <summary>Below this argument the quadratic spectral formula cancels, and its series is exact to rounding.</summary>
    private const double SmallArgument = 1e-3;

    /// <summary>The distance from which every weight is zero.</summary>
    public static double Reach(this HacKernel kernel, double bandwidth) =>
        kernel == HacKernel.QuadraticSpectral && bandwidth > 0 ? double.PositiveInfinity : bandwidth;

    /// <summary>k(x), for a positive x = distance / bandwidth within the kernel's reach.</summary>
    public static double Weight(this HacKernel kernel, double x) => kernel switch
    {
        HacKernel.Bartlett => 1 - x,
        HacKernel.Parzen => x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * Math.Pow(1 - x, 3),
        _ => 1.2 * Math.PI * x is var z && z < SmallArgument ? 1 - z * z / 10 : 3 * (Math.Sin(z) / z - Math.Cos(z)) / (z * z),
    };
}
