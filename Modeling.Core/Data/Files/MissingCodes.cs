using System.Globalization;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Knows which cells stand for a missing value.</summary>
internal sealed class MissingCodes
{
    private readonly string[] words;
    private readonly double[] numbers;

    // The codes with decimals that single precision can tell from their neighbours: -99.9, but not 999999.99.
    private readonly float[] singleFractions;

    public MissingCodes(IReadOnlyList<string> extra)
    {
        words = new string[extra.Count];
        numbers = new double[extra.Count];
        for (var i = 0; i < extra.Count; i++)
        {
            words[i] = extra[i].Trim();
            numbers[i] = double.TryParse(words[i], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        }

        singleFractions = IsEmpty ? [] : [.. numbers.Where(IsSingleFraction).Select(number => (float)number)];
    }

    /// <summary>Whether the user gave no codes.</summary>
    public bool IsEmpty => words.Length == 0;

    /// <summary>Whether the cell is one of the spellings that statistical programs write.</summary>
    public static bool IsUsual(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "NaN" or "nan" or "." or "N/A" or "n/a" or "#N/A" or "NULL" or "<NA>" or @"\N";

    /// <summary>Whether the cell means missing among numbers, though it could be a label among words. Stata writes .a to .z.</summary>
    public static bool IsUsualAmongNumbers(ReadOnlySpan<char> cell) =>
        IsUsual(cell) || cell is ['.', >= 'a' and <= 'z'] or ".." or "na" or "NAN" or "-nan" or "null" or "None" or "n.a.";

    /// <summary>Whether the cell is empty or one of the user's codes.</summary>
    public bool Matches(ReadOnlySpan<char> cell)
    {
        foreach (var word in words)
        {
            if (cell.SequenceEqual(word))
                return true;
        }

        return cell.IsEmpty;
    }

    /// <summary>
    /// Whether the number is one of the user's codes. So -99 matches -99.0, and -99.9 matches the -99.900002 that it becomes
    /// in data which were once held in single precision.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(double value) => !IsEmpty && (numbers.AsSpan().Contains(value) || singleFractions.AsSpan().Contains((float)value));

    /// <summary>Whether a number stored in single precision is what one of the codes would be stored as.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MatchesSingle(float value)
    {
        foreach (var number in numbers)
        {
            if (value == (float)number)
                return true;
        }

        return false;
    }

    /// <summary>The same for half precision, which cannot hold large codes at all.</summary>
    public bool MatchesHalf(Half value) => Half.IsFinite(value) && Array.Exists(numbers, number => value == (Half)number);

    private static bool IsSingleFraction(double code)
    {
        var shortest = ((float)code).ToString(CultureInfo.InvariantCulture);
        return !double.IsInteger(code) && double.Parse(shortest, CultureInfo.InvariantCulture) == code;
    }
}
