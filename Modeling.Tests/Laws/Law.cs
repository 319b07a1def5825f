using System.Globalization;

namespace Modeling.Tests.Laws;

internal enum Verdict
{
    Held,
    Skipped,
}

/// <summary>
/// Checks a law on the cases that the seeds 0, 1, 2, ... give, and reports all that fail. The estimators take turns.
/// MODELING_LAW_CASES multiplies the number of cases, and MODELING_LAW_SEED runs one seed alone.
/// MODELING_LAW_SUMS=off keeps reductions out of the random parts, which tells whether a failure needs them.
/// </summary>
internal static class Law
{
    private const double LargestShareSkipped = 0.1;

    private static readonly Estimator[] Estimators = Enum.GetValues<Estimator>();

    /// <param name="name">The law's name. It enters the draws, so that each law meets other models.</param>
    /// <param name="rounds">How many cases each estimator gets by default.</param>
    /// <param name="draw">Draws a recipe to which the law applies.</param>
    /// <param name="check">Throws if the law is broken.</param>
    public static void Check(string name, int rounds, Func<Random, Estimator, Recipe> draw, Func<Recipe, Panel, Random, Verdict> check)
    {
        var cases = rounds * Estimators.Length * (Setting("MODELING_LAW_CASES") ?? 1);
        var onlySeed = Setting("MODELING_LAW_SEED");
        int[] seeds = onlySeed is { } only ? [only] : [.. Enumerable.Range(0, cases)];
        var failures = new List<(int Seed, string Report)>();
        var skipped = new List<int>();
        foreach (var seed in seeds)
        {
            var random = RandomFor(name, seed);
            var panel = Panel.Draw(random);
            var recipe = draw(random, Estimators[seed % Estimators.Length]);
            try
            {
                if (check(recipe, panel, random) == Verdict.Skipped)
                    skipped.Add(seed);
            }
            catch (Exception error)
            {
                var reason = onlySeed is null ? $"{error.GetType().Name}: {error.Message}" : error.ToString();
                failures.Add((seed, $"seed {seed}: {reason}\n    {recipe}"));
            }
        }

        var summary = $"{name}: {failures.Count} of {seeds.Length} cases failed, and {skipped.Count} had no reliable fit."
            + $"\nFailed seeds: {string.Join(' ', failures.Select(failure => failure.Seed))}"
            + $"\nSkipped seeds: {string.Join(' ', skipped)}";
        var tooManySkipped = skipped.Count > Math.Round(LargestShareSkipped * seeds.Length);
        if (failures.Count > 0 || tooManySkipped)
            Assert.Fail(string.Join("\n\n", failures.Select(failure => failure.Report).Prepend(summary)));
    }

    // Generators with neighbouring seeds start with related draws, so the seed is scrambled first.
    private static Random RandomFor(string name, int seed)
    {
        var salt = name.Aggregate(17u, (hash, letter) => 31 * hash + letter);
        var mixed = (salt + (uint)seed) * 2654435761u;
        return new((int)((mixed ^ (mixed >> 15)) >> 1));
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
