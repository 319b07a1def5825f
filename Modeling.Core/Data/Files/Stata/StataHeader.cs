using System.Globalization;
using System.Text;

namespace Modeling;

internal enum StataType
{
    Byte,
    Int,
    Long,
    Float,
    Double,
    Text,
    LongText,
}

/// <summary>
/// A variable of a .dta file, with its place among the bytes of a row, the name of its value labels, and what it counts if it is a date.
/// </summary>
internal sealed record StataVariable(string Name, StataType Type, int Offset, int Width, string LabelSet, DateUnit? DateUnit);

/// <summary>Everything in a .dta file before the data.</summary>
internal sealed record StataHeader(long RowCount, StataVariable[] Variables)
{
    private const int MapLength = 14 * sizeof(long);

    // Where types are letters, a string's type is its length plus this.
    private const int OldTextBase = 127;

    // Where types are numbers, those from byte to double count up from one code in the older formats, and down from another with tags.
    private const int PlainByteCode = 251, TaggedByteCode = 65_530, LongTextCode = 32_768;
    private const int WidestPlainText = 244, WidestTaggedText = 2045;

    public int RowWidth => Variables[^1].Offset + Variables[^1].Width;

    public static StataHeader Read(StataInput input, DataSource source)
    {
        var (columns, rows) = input.TryTags("<stata_dta>") ? ReadTaggedCounts(input, source) : ReadPlainCounts(input, source);
        var format = input.Format;
        input.Require(columns, format.NameLength);
        source.CheckSize(0, columns);
        if (columns == 0)
            throw source.Error("the file has no variables.");

        input.Tags("<variable_types>");
        var types = Each(columns, () => ReadType(input));
        input.Tags("</variable_types><varnames>");
        var names = Each(columns, input.Name);
        input.Tags("</varnames><sortlist>");
        input.Skip((columns + 1) * format.VariableNumberSize);
        input.Tags("</sortlist><formats>");
        var dateUnits = Each(columns, () => StataDates.UnitOf(Encoding.Latin1.GetString(input.Bytes(format.DisplayFormatLength))));
        input.Tags("</formats><value_label_names>");
        var labelSets = Each(columns, input.Name);
        input.Tags("</value_label_names><variable_labels>");
        input.Skip(columns * format.DescriptionLength);
        input.Tags("</variable_labels><characteristics>");
        SkipCharacteristics(input);
        input.Tags("</characteristics><data>");

        if (types.Sum(type => (long)type.Width) > Array.MaxLength)
            throw input.Damaged("a row is wider than Stata allows");
        var variables = new StataVariable[columns];
        for (int i = 0, offset = 0; i < columns; offset += types[i++].Width)
            variables[i] = new(ColumnNames.Clean(names[i], i), types[i].Type, offset, types[i].Width, labelSets[i], dateUnits[i]);
        return new StataHeader(rows, variables);
    }

    private static (long Columns, long Rows) ReadPlainCounts(StataInput input, DataSource source)
    {
        // The file starts with its format, its byte order and two bytes that say nothing.
        const byte HighByteFirst = 1;
        var start = input.Bytes(4);
        input.Format = start[0] < StataFormat.FirstTagged ? Known(start[0], source) : throw input.Damaged("tags should follow");
        input.IsBigEndian = start[1] == HighByteFirst;
        var counts = (input.Unsigned(input.Format.VariableNumberSize), input.Unsigned(input.Format.RowNumberSize));
        input.Skip(input.Format.DescriptionLength + input.Format.TimeStampLength);
        return counts;
    }

    private static (long Columns, long Rows) ReadTaggedCounts(StataInput input, DataSource source)
    {
        var digits = input.TryTags("<header><release>") ? input.Bytes(3) : [];
        if (!int.TryParse(digits, CultureInfo.InvariantCulture, out var release) || release < StataFormat.FirstTagged)
            throw input.Damaged("the format's number should follow");
        input.Format = Known(release, source);
        input.Tags("</release><byteorder>");
        input.IsBigEndian = input.TryTags("MSF");
        input.Tags(input.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        var columns = input.Unsigned(input.Format.VariableNumberSize);
        input.Tags("</K><N>");
        var rows = input.Unsigned(input.Format.RowNumberSize);
        input.Tags("</N><label>");
        input.Skip(input.Unsigned(input.Format.DescriptionLengthSize));
        input.Tags("</label><timestamp>");
        input.Skip(input.Unsigned(1));
        input.Tags("</timestamp></header><map>");
        input.Skip(MapLength);
        input.Tags("</map>");
        return (columns, rows);
    }

    private static StataFormat Known(int release, DataSource source) => new StataFormat(release) is { IsKnown: true } format
        ? format
        : throw source.Error(
            $"Stata format {release} is not supported, only {StataFormat.KnownReleases}. Save the data in Stata with 'saveold'.");

    private static (StataType Type, int Width) ReadType(StataInput input)
    {
        var code = (int)input.Unsigned(input.Format.IsTagged ? 2 : 1);
        var (number, textWidth, widestText) = input.Format switch
        {
            { IsTagged: true } => (TaggedByteCode - code, code, WidestTaggedText),
            { HasLetterTypes: true } => ("bilfd".IndexOf((char)code), code - OldTextBase, byte.MaxValue),
            _ => (code - PlainByteCode, code, WidestPlainText),
        };
        return (StataType)number switch
        {
            StataType.Byte => (StataType.Byte, 1),
            StataType.Int => (StataType.Int, 2),
            StataType.Long => (StataType.Long, 4),
            StataType.Float => (StataType.Float, 4),
            StataType.Double => (StataType.Double, 8),
            _ when code == LongTextCode => (StataType.LongText, 8),
            _ when textWidth >= 1 && textWidth <= widestText => (StataType.Text, textWidth),
            _ => throw input.Damaged($"{code} is not a variable's type"),
        };
    }

    private static void SkipCharacteristics(StataInput input)
    {
        var size = input.Format.CharacteristicLengthSize;
        if (size == 0)
            return;
        while (input.Format.IsTagged ? input.TryTags("<ch>") : input.Unsigned(1) != 0)
        {
            input.Skip(input.Unsigned(size));
            input.Tags("</ch>");
        }

        if (!input.Format.IsTagged && input.Unsigned(size) != 0)
            throw input.Damaged("the data should follow");
    }

    private static T[] Each<T>(long count, Func<T> read) => [.. Enumerable.Range(0, (int)count).Select(_ => read())];
}
