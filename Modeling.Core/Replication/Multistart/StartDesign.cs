using MathNet.Numerics.Random;

namespace Modeling;

/// <summary>Starts on a Latin hypercube: each parameter's range is cut into equal slices, and every slice gets one start.</summary>
internal sealed class StartDesign
{
    public StartDesign(Fit fit, ParameterElement[] free, MultistartOptions options)
    {
        HashSet<string> names = [.. free.SelectMany(element => new[] { element.Name, OwnerOf(element) })];
        foreach (var name in options.Ranges?.Keys.Where(name => !names.Contains(name)) ?? [])
        {
            throw new ModelingException(
                $"Ranges names '{name}', which is not free in this step. The nearest are {Wording.Nearest(name, names)}.");
        }

        Estimate[] estimates = [.. fit.Estimated.TakeLast(free.Length)];
        var ranges = free.Zip(estimates, (element, estimate) => RangeOf(element, estimate, options)).ToArray();
        Widths = Array.ConvertAll(ranges, range => range(0.75) - range(0.25));
        Starts = [.. Enumerable.Range(0, options.Starts).Select(_ => Array.ConvertAll(estimates, estimate => estimate.Value))];

        var random = new Xoshiro256StarStar(Job.SeedOf(options.Seed, 0), threadSafe: false);
        for (var at = 0; at < free.Length; at++)
        {
            int[] slices = [.. Enumerable.Range(0, options.Starts - 1).OrderBy(_ => random.NextDouble())];
            foreach (var (start, slice) in Starts.Skip(1).Zip(slices))
                start[at] = ranges[at]((slice + random.NextDouble()) / slices.Length);
            foreach (var start in Starts.Where(start => !free[at].Constraint.Allows(start[at])))
                start[at] = free[at].Value;
        }
    }

    /// <summary>The fit's estimates, and then the new starts.</summary>
    public double[][] Starts { get; }

    /// <summary>The width of the middle half of each parameter's range.</summary>
    public double[] Widths { get; }

    private static string OwnerOf(ParameterElement element) => element.Name.Split('[')[0];

    /// <summary>The map from (0, 1) onto a parameter's starts.</summary>
    private static Func<double, double> RangeOf(ParameterElement element, Estimate estimate, MultistartOptions options)
    {
        var (limits, centre) = (element.Constraint, element.Value);
        static Func<double, double> Between(double lower, double upper) => share => lower + share * (upper - lower);
        if (options.Ranges is { } ranges
            && (ranges.TryGetValue(element.Name, out var given) || ranges.TryGetValue(OwnerOf(element), out given)))
        {
            return limits.Lower <= given.Lower && given.Lower <= given.Upper && given.Upper <= limits.Upper
                && double.IsFinite(given.Upper - given.Lower)
                ? Between(given.Lower, given.Upper)
                : throw new ModelingException(
                    $"The starts of '{element.Name}' cannot run from {Wording.Number(given.Lower)} to {Wording.Number(given.Upper)}: " +
                    $"they need a finite range within {limits}.");
        }
        if (double.IsFinite(limits.Upper - limits.Lower))
            return Between(limits.Lower, limits.Upper);
        if (limits.IsOpen)
        {
            var edge = double.IsFinite(limits.Lower) ? limits.Lower : limits.Upper;
            return share => edge + (centre - edge) * Math.Exp(options.Spread * (2 * share - 1));
        }

        // Two digits, so that machines that differ in the estimates' last digits agree on the starts.
        var size = new[] { centre, estimate.Value, estimate.StandardError }.Where(double.IsFinite).Max(Math.Abs);
        var reach =
            options.Spread * (size > 0 ? double.Parse(Wording.Number(size, 2), System.Globalization.CultureInfo.InvariantCulture) : 1);
        return Between(Math.Max(limits.Lower, centre - reach), Math.Min(limits.Upper, centre + reach));
    }
}
