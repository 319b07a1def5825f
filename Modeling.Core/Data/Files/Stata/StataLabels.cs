namespace Modeling;

/// <summary>The value labels of a .dta file, which follow its data.</summary>
internal sealed class StataLabels
{
    private const int ShortLabelLength = 8;

    private readonly StataInput input;
    private readonly Dictionary<string, LabelSet> sets = [];

    /// <summary>Reads the sets that come next, and keeps those that are wanted.</summary>
    public StataLabels(StataInput input, HashSet<string> wanted)
    {
        this.input = input;
        while (input.Format.IsTagged ? input.TryTags("<lbl>") : input.Remaining > 0)
        {
            if (input.Format.HasShortLabels)
                ReadShortSet(wanted);
            else
                ReadSet(wanted);
        }
    }

    /// <summary>Gives a numeric column the labels of a set. Labels that cannot be decoded hold up its levels, not its numbers.</summary>
    public TableColumn Attach(TableColumn column, string setName, DataSource source)
    {
        if (column.WhyNotNumeric is not null || setName.Length == 0 || !sets.TryGetValue(setName, out var set))
            return column;
        if (set.Undecodable is { } text)
            return column with { WhyNotLevels = source.AboutColumn(column.Name, StataInput.WhyUndecodable(text)) };
        return column with { Labels = TellApart(set.Labels, column.Values.AsSpan(..^TableColumn.Slack)) };
    }

    // Levels need distinct names. Where two values of a column would get the same one, their labels become "low (1)" and "low (2)".
    private static Dictionary<double, string> TellApart(Dictionary<double, string> labels, ReadOnlySpan<double> cells)
    {
        HashSet<double> values = [.. cells];
        var byName = values.GroupBy(value => labels.GetValueOrDefault(value) ?? TypedColumn.Spell(value));
        double[] clashing = [.. byName.Where(same => same.Count() > 1).SelectMany(same => same).Where(labels.ContainsKey)];
        var distinct = clashing.Length == 0 ? labels : new(labels);
        foreach (var value in clashing)
            distinct[value] = $"{labels[value]} ({TypedColumn.Spell(value)})";
        return distinct;
    }

    // A set is its length, name and padding, then the count, the text's length, the offsets, the values and the text.
    private void ReadSet(HashSet<string> wanted)
    {
        input.Skip(4);
        var name = input.Name();
        input.Skip(3);
        var (count, textLength) = (input.Unsigned(4), input.Unsigned(4));
        if (wanted.Contains(name))
            sets[name] = Decode(name, offsets: input.Bytes(4 * count), values: input.Bytes(4 * count), text: input.Bytes(textLength));
        else
            input.Skip((8 * count) + textLength);
        input.Tags("</lbl>");
    }

    private LabelSet Decode(string name, byte[] offsets, byte[] values, byte[] text)
    {
        var set = new LabelSet();
        var decoded = new Dictionary<long, string>();
        long characters = 0;
        for (var at = 0; at < offsets.Length; at += 4)
        {
            var offset = input.Unsigned(offsets.AsSpan(at, 4));
            if (offset < text.Length && !decoded.ContainsKey(offset))
                characters += (decoded[offset] = Text(text.AsSpan((int)offset), set)).Length;

            // Labels that overlap could expand to the square of the text's length.
            if (offset >= text.Length || characters > text.Length)
                throw input.Damaged($"the value labels {DataSource.Quote(name)} do not fit their text");
            var value = (int)input.Unsigned(values.AsSpan(at, 4));
            if (value <= int.MaxValue - input.Format.MissingValues)
                set.Add(value, decoded[offset]);
        }

        return set;
    }

    // A set is its count, name and padding, then the values and the labels.
    private void ReadShortSet(HashSet<string> wanted)
    {
        var count = (int)input.Unsigned(2);
        var name = input.Name();
        input.Skip(1);
        var values = input.Bytes(2 * count);
        var text = input.Bytes(ShortLabelLength * count);
        if (!wanted.Contains(name))
            return;

        var set = sets[name] = new LabelSet();
        for (var i = 0; i < count; i++)
            set.Add((short)input.Unsigned(values.AsSpan(2 * i, 2)), Text(text.AsSpan(ShortLabelLength * i, ShortLabelLength), set));
    }

    private string Text(ReadOnlySpan<byte> field, LabelSet set)
    {
        if (!input.TryText(field, out var text))
            set.Undecodable ??= text;
        return text;
    }

    private sealed class LabelSet
    {
        public Dictionary<double, string> Labels { get; } = [];

        /// <summary>The first label that is in an unknown encoding.</summary>
        public string? Undecodable { get; set; }

        public void Add(int value, string label)
        {
            if (!string.IsNullOrWhiteSpace(label))
                Labels[value] = label;
        }
    }
}
