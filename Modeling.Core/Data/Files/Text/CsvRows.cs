using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Modeling;

/// <summary>The rows of a text file. Sep splits them; quotes are removed here, because Sep accepts malformed ones without a word.</summary>
internal sealed class CsvRows : RowCursor
{
    private readonly DataSource source;
    private readonly StrayQuoteMask text;
    private readonly SepReader reader;
    private int nextLine = 1;

    public CsvRows(TextFile file, TextDialect dialect, DataSource source)
    {
        this.source = source;
        MayStoreNumbers = false;
        text = new StrayQuoteMask(file.Open(), dialect.Separator ?? '\t', file.EscapesQuotesByBackslash);
        var isAligned = dialect.ShortestGap > 0;
        var options = new SepReaderOptions(new Sep(isAligned ? '\t' : dialect.Separator ?? '\t'))
        {
            HasHeader = false,
            DisableColCountCheck = true,
        };
        try
        {
            reader = options.From(isAligned ? new SpaceRuns(text, dialect) : text);
        }
        catch (NotSupportedException)
        {
            throw RowTooLong();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Text(int column)
    {
        var cell = reader.Current[column].Span;
        return cell is [> '"' and <= '~', ..] && cell[^1] is > '"' and <= '~' && !text.HasMasked ? cell : Clean(cell, column);
    }

    public override bool IsQuoted(int column) => Trim(reader.Current[column].Span).StartsWith('"');

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }

    protected override bool MoveNext()
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw RowTooLong();
        }

        // Sep's own line number is one too high for the first row when it reads no header.
        var row = reader.Current;
        (Line, Count) = (nextLine, row.ColCount);
        nextLine += 1 + (text.HasMetQuote && row.Span.ContainsAny('\r', '\n') ? TextFile.CountLineEnds(row.Span) : 0);
        return true;
    }

    private ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell, int column)
    {
        cell = Trim(cell);
        return Unmask(cell.StartsWith('"') ? Unquote(cell, column) : cell);
    }

    private ReadOnlySpan<char> Unmask(ReadOnlySpan<char> cell) =>
        text.HasMasked && cell.Contains(StrayQuoteMask.Mask) ? cell.ToString().Replace(StrayQuoteMask.Mask, '"') : cell;

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, int column)
    {
        var quotes = cell.Count('"');
        var isClosed = quotes % 2 == 0 && cell.EndsWith('"');
        var spansLines = cell.ContainsAny('\r', '\n');
        if (quotes % 2 == 1 || (spansLines && !isClosed))
        {
            throw new ModelingException(WhyNot.Message($"{source.Place(Line)}, column {column + 1}", Unmask(cell),
                "opens a quote that the cell does not close. A quote inside a quoted cell is written twice."));
        }

        if (!isClosed)
            return cell;
        var inner = Trim(cell[1..^1]);
        if (text.HasMasked && inner.Contains(StrayQuoteMask.EscapedQuote, StringComparison.Ordinal))
            inner = inner.ToString().Replace(StrayQuoteMask.EscapedQuote, $"{StrayQuoteMask.Mask}", StringComparison.Ordinal);
        return quotes == 2 && !spansLines ? inner : inner.ToString().Replace("\"\"", "\"").ReplaceLineEndings("\n");
    }

    private ModelingException RowTooLong() =>
        source.Error(nextLine, "the row is longer than the limit of 16 million characters. Is a closing quote missing?");
}
