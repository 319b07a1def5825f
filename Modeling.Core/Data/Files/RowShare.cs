using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>One of several shares of a file's rows: every so many rows, or those whose group hashes to it.</summary>
/// <param name="Rank">Which share this is, from 0.</param>
/// <param name="Count">How many shares there are.</param>
/// <param name="By">The column whose groups stay whole, if any.</param>
internal sealed record RowShare(int Rank, int Count, string? By)
{
    public static ulong HashOf(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    public static ulong HashOf(double number) => XxHash3.HashToUInt64(BitConverter.GetBytes(number + 0.0));

    /// <summary>The same for equal cells in any share, though each share codes text in its own way.</summary>
    public static ulong HashOf(TableColumn column, double cell) =>
        column is { WhyNotNumeric: not null, Labels: { } labels } ? HashOf(labels[cell]) : HashOf(cell);

    public bool Keeps(ulong key) => key % (ulong)Count == (ulong)Rank;

    /// <summary>Whether a row of a grid is kept. A number counts by its value, however it is spelt.</summary>
    public bool Keeps(RowCursor row, int column)
    {
        var cell = column >= 0 && column < row.Count ? row.Text(column) : [];
        if (cell.IsEmpty)
            return Keeps((ulong)row.Line);
        var isNumber = NumberText.Parse(cell, out var number) != NumberForm.NotANumber;
        return Keeps(isNumber ? HashOf(number) : HashOf(cell));
    }
}
