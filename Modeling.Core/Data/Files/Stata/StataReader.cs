namespace Modeling;

/// <summary>Reads a Stata .dta file: its numbers, strings, missing values and value labels.</summary>
internal sealed class StataReader(StataInput input, DataSource source)
{
    // Everything above these is one of the missing values ., .a, ..., .z. The floating-point ones start at 2^127 and 2^1023.
    private const int LargestByte = 100;
    private const int LargestInt = 32_740;
    private const int LargestLong = 2_147_483_620;
    private const double FirstMissingFloat = 1.7014118346046923e38;
    private const double FirstMissingDouble = 8.98846567431158e307;
    private const int BinaryLongText = 129;

    private readonly Dictionary<(long Variable, long Row), byte[]?> longTexts = [];
    private readonly Dictionary<string, Dictionary<double, string>> labelSets = [];
    private int? variableBytes;

    public static Table Read(Stream stream, DataSource source) => new StataReader(new StataInput(stream, source), source).Read();

    private Table Read()
    {
        var (rows, variables) = StataHeader.Read(input, source);
        var rowWidth = variables.Sum(variable => (long)variable.Width);
        input.Require(rows, rowWidth);
        source.CheckSize(rows, variables.Length);

        // Rows refer to long strings that come after them, so the end of the file is read first.
        var start = input.Position;
        input.Skip(rows * rowWidth);
        input.Tags("</data><strls>");
        while (input.IsTagged && input.TryTags("GSO"))
            ReadLongText();
        input.Tags("</strls><value_labels>");
        var wanted = variables.Select(variable => variable.LabelSet).ToHashSet();
        while (input.IsTagged ? input.TryTags("<lbl>") : input.Remaining > 0)
            ReadLabelSet(wanted);
        input.Tags("</value_labels></stata_dta>");

        input.Position = start;
        var builders = Array.ConvertAll(variables, variable => new TypedColumn(variable.Name, (int)rows, source));
        ReadRows(rows, new byte[rows > 0 ? rowWidth : 0], variables, builders);
        var columns = builders.Select((builder, i) => builder.Build((int)rows, labelSets.GetValueOrDefault(variables[i].LabelSet)));
        return new Table(source.Name, (int)rows, ColumnNames.Distinguish([.. columns]));
    }

    private void ReadRows(long rows, byte[] buffer, StataVariable[] variables, TypedColumn[] builders)
    {
        for (long row = 0; row < rows; row++)
        {
            input.Fill(buffer);
            for (int column = 0, offset = 0; column < variables.Length; offset += variables[column++].Width)
            {
                var (type, field) = (variables[column].Type, new ArraySegment<byte>(buffer, offset, variables[column].Width));
                if (type is not (StataType.Text or StataType.LongText))
                    builders[column].AddNumber(Number(type, input.Unsigned(field)));
                else if (type == StataType.Text)
                    AddText(builders[column], field);
                else if (LongText(field) is { } text)
                    AddText(builders[column], text);
                else
                    builders[column].Abandon($"row {row + 1} holds binary data, or more text than the option MaxCellLength allows.");
            }
        }
    }

    private static double Number(StataType type, long bits) => type switch
    {
        StataType.Byte when (sbyte)bits <= LargestByte => (sbyte)bits,
        StataType.Int when (short)bits <= LargestInt => (short)bits,
        StataType.Long when (int)bits <= LargestLong => (int)bits,
        StataType.Float when BitConverter.Int32BitsToSingle((int)bits) is var value && value < FirstMissingFloat => (double)value,
        StataType.Double when BitConverter.Int64BitsToDouble(bits) is var value && value < FirstMissingDouble => value,
        _ => double.NaN,
    };

    private void AddText(TypedColumn builder, ReadOnlySpan<byte> field)
    {
        if (builder.IsAbandoned)
            return;
        if (input.TryText(field, out var text))
            builder.AddText(text);
        else
            builder.Abandon(StataInput.WhyUndecodable(text));
    }

    // A row names a long string by the variable and the row where it first occurred, in eight bytes.
    private byte[]? LongText(ReadOnlySpan<byte> field)
    {
        if (!field.ContainsAnyExcept((byte)0))
            return [];

        // Format 119 gives the variable three bytes, but R's haven writes two. Its first reference then seems to be to row 0.
        variableBytes ??= input.Release switch { 117 => 4, 119 when input.Unsigned(field[3..]) > 0 => 3, _ => 2 };
        var split = variableBytes.Value;
        return longTexts.TryGetValue((input.Unsigned(field[..split]), input.Unsigned(field[split..])), out var text)
            ? text
            : throw input.Damaged("a row refers to a long string that is not there");
    }

    private void ReadLongText()
    {
        var key = (input.Unsigned(4), input.Unsigned(input.Release == 117 ? 4 : 8));
        var (kind, length) = (input.Unsigned(1), input.Unsigned(4));

        // A character takes at most four bytes, and a zero ends the text.
        var isText = kind != BinaryLongText && length <= (4L * source.Options.MaxCellLength) + 1;
        longTexts[key] = isText ? input.Bytes(length) : null;
        if (!isText)
            input.Skip(length);
    }

    // A set is its length, name and padding, then the count, the text's length, the offsets, the values and the text.
    private void ReadLabelSet(HashSet<string> wanted)
    {
        input.Skip(4);
        var name = input.Name();
        input.Skip(3);
        var (count, textLength) = (input.Unsigned(4), input.Unsigned(4));
        var (offsets, values, text) = (input.Bytes(4 * count), input.Bytes(4 * count), input.Bytes(textLength));
        input.Tags("</lbl>");
        if (name.Length == 0 || !wanted.Contains(name))
            return;

        var labels = labelSets[name] = [];
        var decoded = new Dictionary<long, string>();
        long characters = 0;
        for (var at = 0; at < offsets.Length; at += 4)
        {
            var (offset, value) = (input.Unsigned(offsets.AsSpan(at, 4)), (int)input.Unsigned(values.AsSpan(at, 4)));
            if (offset < textLength && !decoded.ContainsKey(offset))
                characters += (decoded[offset] = input.Text(text.AsSpan((int)offset))).Length;
            if (offset >= textLength || characters > textLength)
                throw input.Damaged($"the value labels {DataSource.Quote(name)} do not fit their text");
            if (value <= LargestLong)
                labels[value] = decoded[offset];
        }
    }
}
