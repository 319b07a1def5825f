using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>The rows of a file that one of several processes keeps: every so many, or those whose group hashes to it.</summary>
/// <param name="Rank">This process, from 0.</param>
/// <param name="Count">How many there are.</param>
/// <param name="By">The column whose groups stay whole, if any.</param>
internal sealed record RowShare(int Rank, int Count, string? By)
{
    public static ulong HashOf(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    public static ulong HashOf(double number) => XxHash3.HashToUInt64(BitConverter.GetBytes(number + 0.0));

    /// <summary>The same for equal cells on any rank, though each codes text in its own way.</summary>
    public static ulong HashOf(TableColumn column, double cell) =>
        column is { WhyNotNumeric: not null, Labels: { } labels } ? HashOf(labels[cell]) : HashOf(cell);

    public bool Keeps(ulong key) => key % (ulong)Count == (ulong)Rank;

    /// <summary>Whether a row of a grid is kept. A number counts by its value, however it is spelt.</summary>
    public bool Keeps(RowCursor row, int column)
    {
        if (column < 0 || column >= row.Count || row.Text(column).IsEmpty)
            return Keeps((ulong)row.Line);
        return Keeps(NumberText.Parse(row.Text(column), out var number) == NumberForm.NotANumber ? HashOf(row.Text(column)) : HashOf(number));
    }
}
