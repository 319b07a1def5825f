namespace Modeling;

/// <summary>Numbers the distinct cells of a text column from 0, in the order they first appear.</summary>
internal sealed class TextCoder
{
    private readonly Dictionary<string, int> codes = [];

    public Dictionary<double, string> Labels { get; } = [];

    public int Code(ReadOnlySpan<char> cell)
    {
        if (codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var code))
            return code;

        var label = cell.ToString();
        Labels.Add(codes.Count, label);
        return codes[label] = codes.Count;
    }
}
