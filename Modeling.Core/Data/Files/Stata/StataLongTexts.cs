namespace Modeling;

/// <summary>The long strings (strLs) of a .dta file. They follow the data, and each is read only when a row refers to it.</summary>
internal sealed class StataLongTexts
{
    private const int BinaryKind = 129;
    private const int MostBytesInCharacter = 4;

    private readonly StataInput input;
    private readonly DataSource source;
    private readonly Dictionary<(long Variable, long Row), Place> places = [];
    private int? variableBytes;

    /// <summary>Passes over the strings that come next, noting their places if any variable that is read needs them.</summary>
    public StataLongTexts(StataInput input, DataSource source, bool areWanted)
    {
        (this.input, this.source) = (input, source);
        while (input.Format.IsTagged && input.TryTags("GSO"))
        {
            var key = (input.Unsigned(4), input.Unsigned(input.Format.RowNumberSize));
            var isBinary = input.Unsigned(1) == BinaryKind;
            var length = input.Unsigned(4);
            if (areWanted)
                places[key] = new(input.Position, length, isBinary);
            input.Skip(length);
        }
    }

    /// <summary>The bytes of the string that a cell refers to. If there are none to be had, the column is abandoned.</summary>
    public byte[] Read(ReadOnlySpan<byte> reference, TypedColumn column)
    {
        if (!reference.ContainsAnyExcept((byte)0))
            return [];

        // A zero ends the text.
        var longest = ((long)MostBytesInCharacter * source.Options.MaxCellLength) + 1;
        if (!places.TryGetValue(KeyOf(reference), out var place))
        {
            column.Abandon("a row refers to a long string that is not there. Copy or export the file again.");
        }
        else if (place.IsBinary || place.Length > longest)
        {
            column.Abandon("a row holds binary data, or more text than the option MaxCellLength allows.");
        }
        else
        {
            input.Position = place.Start;
            return input.Bytes(place.Length);
        }

        return [];
    }

    // A cell names a string by the variable and the row where it first occurred, in eight bytes.
    private (long Variable, long Row) KeyOf(ReadOnlySpan<byte> reference)
    {
        // Format 119 gives the variable three bytes, but R's haven writes two. The file's own strings show which it is.
        variableBytes ??= input.Format.Release switch
        {
            117 => 4,
            119 when places.ContainsKey(Split(reference, 3)) => 3,
            _ => 2,
        };
        return Split(reference, variableBytes.Value);
    }

    private (long Variable, long Row) Split(ReadOnlySpan<byte> reference, int at) =>
        (input.Unsigned(reference[..at]), input.Unsigned(reference[at..]));

    private readonly record struct Place(long Start, long Length, bool IsBinary);
}
