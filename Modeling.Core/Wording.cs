using System.Globalization;

namespace Modeling;

/// <summary>Pieces of messages, the same in every locale.</summary>
internal static class Wording
{
    /// <summary>"a, b and c", cut short after <paramref name="most"/> names.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names];
        if (all.Length > most)
            return $"{string.Join(", ", all[..most])} and {all.Length - most} more";
        return all.Length < 2 ? all.FirstOrDefault("none") : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Number(double value, int digits = 6) =>
        (value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>The candidates closest to a misspelt name, by edit distance.</summary>
    public static string Nearest(string name, IEnumerable<string> candidates) =>
        List(candidates.OrderBy(candidate => Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())).Take(5));

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + (letter == b[j - 1] ? 0 : 1), 1 + Math.Min(row[j], row[j - 1])));
        }
        return row[^1];
    }
}
