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

    // Fields are written only when they change, because the next column's may share their cache line and belong to another thread.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(ReadOnlySpan<char> cell, NumberForm form, int decimals)
    {
        // Whether a cell starts or ends with 0 cannot be predicted, so & spares a branch on that alone.
        if (cell.Length > 1 && ((cell[0] == '0') & char.IsAsciiDigit(cell[1])))
            hasOddSpelling = true;
        if (form == NumberForm.Scientific)
        {
            // Programs give an exponent a sign, so 12E3 is more likely a code.
            if (!cell[1..].ContainsAny('+', '-'))
                hasOddSpelling = true;
            return;
        }

        if (decimals < fewestDecimals)
            fewestDecimals = decimals;
        if (((decimals > mostPaddedDecimals) & (cell[^1] == '0')) && !cell.ContainsAny('e', 'E'))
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
}
