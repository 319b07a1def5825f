using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Finds cells of one column that differ as text but are the same number, such as 007 and 7, or 1.1 and 1.10. The first pass only notes
/// whether the column has spellings that make this possible, so that ordinary columns need no second one.
/// </summary>
internal sealed class IdentifierRule
{
    private readonly Dictionary<double, string> spellings = [];
    private int fewestDecimals = int.MaxValue;
    private int mostPaddedDecimals;
    private bool hasOddSpelling;

    /// <summary>Whether two of the cells noted could be the same number. Months written 01 to 12 could, and turn out not to be.</summary>
    public bool MayMerge => hasOddSpelling || mostPaddedDecimals > fewestDecimals;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(ReadOnlySpan<char> cell, NumberForm form)
    {
        hasOddSpelling |= cell is ['0', >= '0' and <= '9', ..];
        if (form == NumberForm.Scientific)
        {
            // Programs give an exponent a sign, so 12E3 is more likely a code.
            hasOddSpelling |= !cell[1..].ContainsAny('+', '-');
            return;
        }

        var decimals = form == NumberForm.Whole ? 0 : Decimals(cell, form is NumberForm.Point or NumberForm.PointOrThousands ? '.' : ',');
        fewestDecimals = Math.Min(fewestDecimals, decimals);
        if (decimals > mostPaddedDecimals && cell[^1] == '0' && !cell.ContainsAny('e', 'E'))
            mostPaddedDecimals = decimals;
    }

    /// <summary>Notes a whole number with more digits than a double keeps.</summary>
    public void NoteInexact() => hasOddSpelling = true;

    /// <summary>In the second pass: an earlier cell that is the same number and is spelt differently, if there is one.</summary>
    public string? OtherSpelling(ReadOnlySpan<char> cell, double value)
    {
        if (spellings.TryGetValue(value, out var earlier))
            return cell.SequenceEqual(earlier) ? null : earlier;
        spellings[value] = cell.ToString();
        return null;
    }

    // The mark is usually the second or third character, which a plain loop reaches sooner than a vectorised search.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Decimals(ReadOnlySpan<char> cell, char mark)
    {
        for (var at = 0; at < cell.Length; at++)
        {
            if (cell[at] == mark)
                return cell.Length - 1 - at;
        }

        return 0;
    }
}
