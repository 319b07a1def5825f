namespace Modeling;

/// <summary>
/// Decides whether \" is a quote inside a cell, as R's write.table has it, or a backslash at the end of one, as in CSV.
/// What follows shows which: a cell that has closed is followed by a separator.
/// </summary>
internal sealed class QuoteEscapeRule
{
    private bool isProven;
    private bool isDisproven;

    public bool UsesBackslash => isProven && !isDisproven;

    /// <summary>Notes a stretch of the file. A sequence that is cut by its end counts for nothing.</summary>
    public void Note(ReadOnlySpan<char> text)
    {
        // Most files have no backslash, and one character is found sooner than two.
        if (!text.Contains('\\'))
            return;

        while (text.IndexOf("\\\"") is >= 0 and var at)
        {
            text = text[(at + 2)..];
            if (text is ['"', var next, ..])
            {
                // Either the cell closes after its escaped quote, or CSV has doubled a quote in the middle of one.
                isProven |= EndsCell(next);
                isDisproven |= !EndsCell(next);
            }
            else if (text is [not '"' and var following, ..])
            {
                isProven |= !EndsCell(following);
            }
        }
    }

    private static bool EndsCell(char c) => c is ',' or ';' or '|' or '\t' or ' ' or '\r' or '\n';
}
