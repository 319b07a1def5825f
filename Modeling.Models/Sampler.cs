namespace Modeling.Models;

/// <summary>Seeded random numbers for the simulators.</summary>
internal sealed class Sampler(int seed)
{
    // Random's streams for nearby seeds are correlated, and a Monte Carlo study uses seeds 1, 2, 3 and so on.
    private readonly MathNet.Numerics.Random.Xoshiro256StarStar random = new(seed, threadSafe: false);

    /// <summary>Refuses a sample size below 1.</summary>
    public static int Count(int count, string unit) =>
        count >= 1 ? count : throw new ModelingException($"A simulation needs at least one {unit}, not {count}.");

    public double Uniform(double low = 0, double high = 1) => low + (high - low) * random.NextDouble();

    public double Normal(double mean = 0, double deviation = 1) => MathNet.Numerics.Distributions.Normal.Sample(random, mean, deviation);

    /// <summary>Uniform on low, low + 1, ..., high.</summary>
    public int Integer(int low, int high) => random.Next(low, high + 1);

    public static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
