using MathNet.Numerics.Random;

namespace Modeling;

/// <summary>
/// Simulation draws as an axis: an expectation is <c>Mean(f(draws.Normal), draws.Axis)</c>. The draws are data, the same at every
/// evaluation.
/// </summary>
public sealed class Draws
{
    private const int HaltonBurnIn = 15;

    private readonly Lazy<Tensor> uniform;
    private readonly Lazy<Tensor> normal;

    // The values are made again for each form, so that only the form in use takes memory.
    private Draws(Axis axis, Axis[] layout, Func<double[]> values)
    {
        if (Shapes.Of(layout).Length < layout.Length)
            throw new ModelingException("The units and the dimensions of draws must be different axes.");
        Axis = axis;
        uniform = new(() => Laid(values()));
        normal = new(() =>
        {
            var draws = values();
            foreach (ref var u in draws.AsSpan())
                u = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, u);
            return Laid(draws);
        });

        Tensor Laid(double[] draws) =>
            new Numbers(new("the draws", Shapes.Of(layout), Shapes.Rearrange(draws, layout, Shapes.Of(layout))), mayHaveGaps: false)
            {
                Draws = this,
            };
    }

    /// <summary>The axis of draws.</summary>
    public Axis Axis { get; }

    /// <summary>The draws, uniform on (0, 1).</summary>
    public Tensor Uniform => uniform.Value;

    /// <summary>The same draws as standard normals.</summary>
    public Tensor Normal => normal.Value;

    /// <summary>The units that each have their own draws, if any.</summary>
    internal Axis? Per { get; private init; }

    /// <summary>True when the draws are independent of each other.</summary>
    internal bool IsRandom { get; private init; }

    /// <summary>Independent pseudo-random draws.</summary>
    /// <param name="count">The number of draws.</param>
    /// <param name="seed">The same seed gives the same draws on every machine.</param>
    /// <param name="per">Units that each get their own draws, such as persons. Without it, all share one set.</param>
    /// <param name="dimensions">The components of one draw, such as random coefficients.</param>
    /// <param name="name">The name of the axis of draws.</param>
    public static Draws Random(int count, int seed, Axis? per = null, Axis? dimensions = null, string name = "draw")
    {
        var axis = Axis.OfNodes(name, count);
        var layout = Layout(per, axis, dimensions);
        return new(axis, layout, () =>
        {
            // The generator gives multiples of 2^-53 from 0 up; these are the odd multiples of 2^-53, so never 0 or 1.
            var values = new Xoshiro256StarStar(seed, threadSafe: false).NextDoubles(layout.Size());
            foreach (ref var u in values.AsSpan())
                u = (Math.Floor(u * (1L << 52)) + 0.5) / (1L << 52);
            return values;
        })
        {
            Per = per,
            IsRandom = true,
        };
    }

    /// <summary>Halton draws: one prime for each dimension, and consecutive stretches of the sequence for the units.</summary>
    /// <param name="count">The number of draws.</param>
    /// <param name="seed">
    /// Scrambles the digits, which removes the correlation between high dimensions. Without it, the plain sequence.
    /// </param>
    /// <param name="per">Units that each get their own draws, such as persons. Without it, all share one set.</param>
    /// <param name="dimensions">The components of one draw. Take them from one call: two calls give the same sequence.</param>
    /// <param name="name">The name of the axis of draws.</param>
    public static Draws Halton(int count, int? seed = null, Axis? per = null, Axis? dimensions = null, string name = "draw")
    {
        var axis = Axis.OfNodes(name, count);
        var layout = Layout(per, axis, dimensions);
        return new(axis, layout, () =>
        {
            var random = seed is { } value ? new Xoshiro256StarStar(value, threadSafe: false) : null;
            var digits = Primes().Take(dimensions?.Length ?? 1).Select(prime => Digits(prime, random)).ToArray();
            var values = new double[layout.Size()];
            for (var i = 0; i < values.Length; i++)
                values[i] = RadicalInverse(HaltonBurnIn + 1 + i / digits.Length, digits[i % digits.Length]);
            return values;
        })
        {
            Per = per,
        };
    }

    private static Axis[] Layout(params Axis?[] axes)
    {
        Axis[] layout = [.. axes.OfType<Axis>()];
        layout.Partition().Forbid(WholeAxisNeed.OwnDraws);
        return layout;
    }

    private static IEnumerable<int> Primes() =>
        Enumerable.Range(2, int.MaxValue - 2).Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0));

    // Zero stays in place, so that the endless leading zeros add nothing.
    private static int[] Digits(int prime, Random? random)
    {
        int[] digits = [.. Enumerable.Range(0, prime)];
        for (var i = prime - 1; random is not null && i > 1; i--)
        {
            var j = 1 + random.Next(i);
            (digits[i], digits[j]) = (digits[j], digits[i]);
        }
        return digits;
    }

    private static double RadicalInverse(int n, int[] digits)
    {
        var value = 0.0;
        for (var place = 1.0 / digits.Length; n > 0; n /= digits.Length, place /= digits.Length)
            value += place * digits[n % digits.Length];
        return value;
    }
}
