using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Modeling;

/// <summary>What one replication gave. As a line of text, it is what checkpoints keep and ranks exchange.</summary>
/// <param name="Number">Counted from 0.</param>
/// <param name="Values">Its numbers. A failure may have some, or none.</param>
/// <param name="Failure">Why it gave no estimate, on one line; null if it gave one.</param>
internal sealed record Outcome(int Number, double[] Values, string? Failure = null)
{
    public static Outcome Failed(int number, string reason, params double[] values) =>
        new(number, values, reason == "" ? "No reason was given." : string.Concat(
            reason.Select(letter => char.IsControl(letter) ? ' ' : letter)));

    /// <summary>Null if the line is damaged or cut short.</summary>
    public static Outcome? Parse(string line) => line.Split('\t') is [var number, var values, var failure, var sum]
        && sum == ChecksumOf(line[..line.LastIndexOf('\t')])
        ? new(
            int.Parse(number, CultureInfo.InvariantCulture),
            [.. values.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(value => double.Parse(value, CultureInfo.InvariantCulture))],
            failure == "" ? null : failure)
        : null;

    /// <summary>A warning that counts the failures and quotes the first; null if there is none.</summary>
    public static string? Failures(Outcome[] outcomes, string noun) =>
        Array.FindAll(outcomes, outcome => outcome.Failure is not null) is [var first, ..] failed
            ? $"{failed.Length} of {Wording.Count(outcomes.Length, noun)} failed, and {(failed.Length == 1 ? "is" : "are")} left out. " +
                $"Number {first.Number + 1}: {first.Failure}"
            : null;

    public string ToLine()
    {
        var line = $"{Number}\t{string.Join(' ', Values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)))}\t{Failure}";
        return $"{line}\t{ChecksumOf(line)}";
    }

    private static string ChecksumOf(string text) =>
        Crc32.HashToUInt32(Encoding.UTF8.GetBytes(text)).ToString("x8", CultureInfo.InvariantCulture);
}
