using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>One pass over the rows of a grid of cells: a text file or a worksheet.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The line on which the current row starts, counted from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>False for text, whose cells then need not be asked for a stored number one by one.</summary>
    public bool MayStoreNumbers { get; protected init; } = true;

    /// <summary>Removes padding, which includes the invisible characters that pasted text and joined files bring along.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (cell is [var first, ..] && IsPadding(first))
            cell = cell[1..];
        while (cell is [.., var last] && IsPadding(last))
            cell = cell[..^1];
        return cell;
    }

    /// <summary>A cell without quotes or padding, valid until the next call.</summary>
    public abstract ReadOnlySpan<char> Text(int column);

    /// <summary>The value of a cell that the file stores as a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual bool TryGetStoredNumber(int column, out double value)
    {
        value = double.NaN;
        return false;
    }

    public virtual bool IsQuoted(int column) => false;

    /// <summary>Moves to the next row that has anything in it, unless that lies below the last line.</summary>
    public bool MoveToFilledRow(int? lastLine)
    {
        while (MoveNext() && !(Line > lastLine))
        {
            for (var column = 0; column < Count; column++)
            {
                if (!Text(column).IsEmpty)
                    return true;
            }
        }

        return false;
    }

    public virtual void Dispose()
    {
    }

    protected abstract bool MoveNext();

    // U+001A is the end-of-file mark of old DOS programs.
    private static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A');
}
