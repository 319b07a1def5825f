using System.Globalization;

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

/// <summary>A variable of a .dta file, with the bytes it takes in a row and the name of its value labels.</summary>
internal sealed record StataVariable(string Name, StataType Type, int Width, string LabelSet);

/// <summary>Everything in a .dta file before the data, as Stata's "help dta" lays it out.</summary>
internal sealed record StataHeader(long RowCount, StataVariable[] Variables)
{
    private const int MapLength = 14 * 8;

    public static StataHeader Read(StataInput input, DataSource source)
    {
        var (columns, rows) = input.TryTags("<stata_dta>") ? ReadTaggedCounts(input, source) : ReadPlainCounts(input, source);
        input.Require(columns, input.NameLength);
        source.CheckSize(0, columns);
        if (columns == 0)
            throw source.Error("the file has no variables.");

        input.Tags("<variable_types>");
        var types = Each(columns, () => ReadType(input));
        input.Tags("</variable_types><varnames>");
        var names = Each(columns, input.Name);
        input.Tags("</varnames><sortlist>");
        input.Skip((columns + 1) * (input.Release == 119 ? 4 : 2));
        input.Tags("</sortlist><formats>");
        input.Skip(columns * input.Release switch { 113 => 12, <= 117 => 49, _ => 57 });
        input.Tags("</formats><value_label_names>");
        var labelSets = Each(columns, input.Name);
        input.Tags("</value_label_names><variable_labels>");
        input.Skip(columns * (input.Release >= 118 ? 321 : 81));
        input.Tags("</variable_labels><characteristics>");
        SkipCharacteristics(input);
        input.Tags("</characteristics><data>");
        return new StataHeader(rows, [.. types.Select((type, i) => new StataVariable(names[i], type.Type, type.Width, labelSets[i]))]);
    }

    private static (long Columns, long Rows) ReadPlainCounts(StataInput input, DataSource source)
    {
        var start = input.Bytes(4);
        (input.Release, input.IsBigEndian) = (Known(start[0], source), start[1] == 1);
        var counts = (input.Unsigned(2), input.Unsigned(4));

        // The dataset's label and time stamp.
        input.Skip(81 + 18);
        return counts;
    }

    private static (long Columns, long Rows) ReadTaggedCounts(StataInput input, DataSource source)
    {
        var digits = input.TryTags("<header><release>") ? input.Bytes(3) : [];
        if (!int.TryParse(digits, CultureInfo.InvariantCulture, out var release) || release < 117)
            throw input.Damaged("the format's number should follow");
        input.Release = Known(release, source);
        input.Tags("</release><byteorder>");
        input.IsBigEndian = input.TryTags("MSF");
        input.Tags(input.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        var columns = input.Unsigned(release == 119 ? 4 : 2);
        input.Tags("</K><N>");
        var rows = input.Unsigned(release == 117 ? 4 : 8);
        input.Tags("</N><label>");
        input.Skip(input.Unsigned(release == 117 ? 1 : 2));
        input.Tags("</label><timestamp>");
        input.Skip(input.Unsigned(1));
        input.Tags("</timestamp></header><map>");
        input.Skip(MapLength);
        input.Tags("</map>");
        return (columns, rows);
    }

    // Format 116 was never released.
    private static int Known(int release, DataSource source) => release is >= 113 and <= 119 and not 116
        ? release
        : throw source.Error($"Stata format {release} is not supported, only 113 to 119. Save the data in Stata with 'saveold'.");

    private static (StataType Type, int Width) ReadType(StataInput input) => (input.IsTagged, input.Unsigned(input.IsTagged ? 2 : 1)) switch
    {
        (false, 251) or (true, 65530) => (StataType.Byte, 1),
        (false, 252) or (true, 65529) => (StataType.Int, 2),
        (false, 253) or (true, 65528) => (StataType.Long, 4),
        (false, 254) or (true, 65527) => (StataType.Float, 4),
        (false, 255) or (true, 65526) => (StataType.Double, 8),
        (true, 32768) => (StataType.LongText, 8),
        var (tagged, width) when width >= 1 && width <= (tagged ? 2045 : 244) => (StataType.Text, (int)width),
        var (_, code) => throw input.Damaged($"{code} is not a variable's type"),
    };

    private static void SkipCharacteristics(StataInput input)
    {
        while (input.IsTagged ? input.TryTags("<ch>") : input.Unsigned(1) != 0)
        {
            input.Skip(input.Unsigned(4));
            input.Tags("</ch>");
        }

        if (!input.IsTagged && input.Unsigned(4) != 0)
            throw input.Damaged("the data should follow");
    }

    private static T[] Each<T>(long count, Func<T> read) => [.. Enumerable.Range(0, (int)count).Select(_ => read())];
}
