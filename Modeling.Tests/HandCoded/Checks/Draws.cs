namespace Modeling.Tests.HandCoded.Checks;

/// <summary>Uniform draws for small seeded data.</summary>
internal static class Draws
{
    public static double[] Between(this Random random, double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => low + (high - low) * random.NextDouble())];

    public static double[][] Between(this Random random, double low, double high, int rows, int columns) =>
        [.. Enumerable.Range(0, rows).Select(_ => random.Between(low, high, columns))];
}
