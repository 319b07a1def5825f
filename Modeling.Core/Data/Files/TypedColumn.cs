using System.Globalization;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>Builds a column from values that come with a type. It holds numbers until a value is not one, and text from then on.</summary>
internal sealed class TypedColumn(string name, int capacity, DataSource source)
{
    private readonly string name = RowCursor.Trim(name).ToString();
    private double[] values = new double[capacity + TableColumn.Slack];
    private int count;
    private TextCoder? coder;
    private string? whyNotNumeric;
    private string? whyUnreadable;

    public bool IsAbandoned => whyUnreadable is not null;

    public void AddMissing() => Append(double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddNumber(double value)
    {
        if (double.IsNaN(value) || source.Missing.Matches(value))
            AddMissing();
        else if (double.IsInfinity(value) && !source.IsFromProgram)
            AddText(value > 0 ? "Inf" : "-Inf", WhyNot.Infinite);
        else
            Append(coder is null ? value : coder.Code(Spell(value)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSingle(float value) => AddNumber(source.Missing.MatchesSingle(value) ? double.NaN : value);

    public void AddHalf(Half value) => AddNumber(source.Missing.MatchesHalf(value) ? double.NaN : (double)value);

    public void AddInteger(long value)
    {
        if (value is >= -NumberText.LargestExactInteger and <= NumberText.LargestExactInteger)
            AddNumber(value);
        else
            AddDigits(value);
    }

    public void AddText(ReadOnlySpan<char> text, string? reason = null)
    {
        source.CheckCellLength(text.Length, count + 1, name);
        text = RowCursor.Trim(text);
        if (source.Missing.Matches(text))
        {
            AddMissing();
            return;
        }

        if (coder is null)
        {
            reason ??= WhyNot.LooksLikeDate(text) ? WhyNot.Date : null;
            reason ??= source.IsFromProgram ? WhyNot.StoredAsText : $"{WhyNot.StoredAsText} {WhyNot.Convert}";
            whyNotNumeric = WhyNot.Message(source.Place(count + 1, name), text, reason);
            coder = new TextCoder();
            foreach (ref var earlier in values.AsSpan(0, count))
                earlier = double.IsNaN(earlier) ? earlier : coder.Code(Spell(earlier));
        }

        Append(coder.Code(text));
    }

    public void Add(object? value)
    {
        switch (value)
        {
            case null or DBNull:
                AddMissing();
                break;
            case double or bool or sbyte or byte or short or ushort or int or uint:
                AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case float single:
                AddSingle(single);
                break;
            case Half half:
                AddHalf(half);
                break;
            case long integer:
                AddInteger(integer);
                break;
            case ulong or decimal or Int128 or UInt128 or System.Numerics.BigInteger:
                AddDigits((IFormattable)value);
                break;
            case DateTime time:
                AddText(Spell(time), WhyNot.Date);
                break;
            case DateOnly or TimeOnly or DateTimeOffset or TimeSpan:
                AddText(((IFormattable)value).ToString(value is TimeSpan ? "c" : "O", CultureInfo.InvariantCulture), WhyNot.Date);
                break;
            case string or char or Guid or Enum:
                AddText(value.ToString());
                break;
            default:
                Abandon($"values of the type {value.GetType().Name} are neither numbers nor text.");
                break;
        }
    }

    /// <summary>Gives up on the column. The others still load, and whoever asks for this one is told why.</summary>
    public void Abandon(string cause) => whyUnreadable ??= source.AboutColumn(name, cause);

    /// <summary>Returns the column. An abandoned one has every cell missing, and no labels.</summary>
    public TableColumn Build(int rowCount)
    {
        Array.Resize(ref values, rowCount + TableColumn.Slack);
        if (whyUnreadable is not null)
        {
            values.AsSpan(0, rowCount).Fill(double.NaN);
            return new TableColumn(name, values, Labels: null, whyUnreadable);
        }

        var column = new TableColumn(name, values, coder?.Labels, whyNotNumeric);
        return coder is not null && source.Converts(name) ? StoredText.ToNumbers(column, rowCount, source) : column;
    }

    /// <summary>A date as ISO 8601 has it, with the time unless it is midnight.</summary>
    public static string Spell(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    /// <summary>A number as a label: identifiers keep all their digits.</summary>
    public static string Spell(double value) =>
        value.ToString(double.IsInteger(value) && Math.Abs(value) < 1e30 ? "F0" : "R", CultureInfo.InvariantCulture);

    // Going by way of the digits rounds correctly, which casting a decimal does not.
    private void AddDigits(IFormattable number)
    {
        var digits = number.ToString(null, CultureInfo.InvariantCulture);
        if (NumberText.Parse(digits, out var value) is NumberForm.Whole or NumberForm.NotANumber && !NumberText.IsExact(digits, value))
            AddText(digits, WhyNot.TooManyDigits);
        else
            AddNumber(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(double value)
    {
        if (count == values.Length)
            Array.Resize(ref values, (int)Math.Min(2L * count, Array.MaxLength));
        values[count++] = value;
    }
}
