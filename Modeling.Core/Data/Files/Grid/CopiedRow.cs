namespace Modeling;

/// <summary>A copy of a row that can be read as the original would have been. As a cursor, it stands on that one row.</summary>
internal sealed class CopiedRow : RowCursor
{
    private readonly bool[] isQuoted;
    private readonly double?[] storedNumbers;

    public CopiedRow(RowCursor row)
    {
        (Line, Count) = (row.Line, row.Count);
        Sample = new SampleRow(row);
        isQuoted = new bool[Count];
        storedNumbers = new double?[Count];
        for (var column = 0; column < Count; column++)
        {
            isQuoted[column] = row.IsQuoted(column);
            storedNumbers[column] = row.TryGetStoredNumber(column, out var number) ? number : null;
        }
    }

    /// <summary>The row as the rules judge it.</summary>
    public SampleRow Sample { get; }

    public override ReadOnlySpan<char> Text(int column) => Sample.Cells[column];

    public override bool IsQuoted(int column) => isQuoted[column];

    public override bool TryGetStoredNumber(int column, out double value)
    {
        value = storedNumbers[column] ?? double.NaN;
        return storedNumbers[column] is not null;
    }

    protected override bool MoveNext() => false;
}
