using System.Globalization;

namespace Modeling;

/// <summary>A column, with the table whose rows it has.</summary>
internal sealed record KeyColumn(Table Table, TableColumn Column)
{
    public bool IsText => Column.WhyNotNumeric is not null;

    public IEnumerable<double> Cells => Column.Values.Take(Table.RowCount);

    public override string ToString() => $"'{Column.Name}' of {Table.Source}";
}

/// <summary>Compares two columns' cells by what they stand for: numbers by value, text as it is written, and dates as dates.</summary>
internal static class Keys
{
    /// <summary>A number for each row of both columns, the same where the cells agree, and NaN where one is missing.</summary>
    public static (double[] First, double[] Second) Of(KeyColumn first, KeyColumn second)
    {
        if ((first.Column.WhyUnavailable ?? second.Column.WhyUnavailable) is { } unavailable)
            throw new ModelingException(unavailable);
        if (AsDates(first, second) is { } dates)
            return dates;
        if (!first.IsText && !second.IsText)
            return AsNumbers(first, second);

        // Text meets the value labels of numbers.
        var (text, numbers) = first.IsText ? (first, second) : (second, first);
        if (numbers.Column.Labels is null && numbers.Cells.Any(cell => !double.IsNaN(cell)))
            throw new ModelingException($"The column {numbers} holds numbers, but {text} holds text. {text.Column.WhyNotNumeric}");
        var coder = new TextCoder();
        double[] Coded(KeyColumn key) =>
            [.. key.Cells.Select((cell, row) => double.IsNaN(cell) ? cell : coder.Code(key.Column.LabelOf(row)))];
        return (Coded(first), Coded(second));
    }

    /// <summary>One number for each combination of several keys, or NaN where any is missing.</summary>
    public static double[] Combined(IEnumerable<double[]> keys) => keys.Aggregate((earlier, next) =>
    {
        var numbers = new Dictionary<(double, double), int>();
        double NumberOf(double a, double b) =>
            double.IsNaN(a) || double.IsNaN(b) ? double.NaN : numbers.TryAdd((a, b), numbers.Count) ? numbers.Count - 1 : numbers[(a, b)];
        return [.. earlier.Zip(next, NumberOf)];
    });

    /// <summary>The row of each key. Missing keys are passed over.</summary>
    /// <param name="keys">Each row's key.</param>
    /// <param name="repeated">Gives the refusal of two rows that have one key.</param>
    public static Dictionary<double, int> RowsOf(double[] keys, Func<int, int, ModelingException> repeated)
    {
        var rows = new Dictionary<double, int>();
        foreach (var row in Enumerable.Range(0, keys.Length).Where(row => !double.IsNaN(keys[row])))
        {
            if (!rows.TryAdd(keys[row], row))
                throw repeated(rows[keys[row]], row);
        }
        return rows;
    }

    public static string Describe(TableColumn column, int row) =>
        $"{column.Name} = {(column.WhyNotNumeric is null ? column.LabelOf(row) : DataSource.Quote(column.LabelOf(row)))}";

    /// <summary>A number that has one value label in the first column and another in the second, in words; null if there is none.</summary>
    public static string? LabelConflict(TableColumn first, TableColumn second) => (
        from label in first.Labels ?? new Dictionary<double, string>()
        let other = second.Labels?.GetValueOrDefault(label.Key)
        where other is not null && !other.Equals(label.Value, StringComparison.OrdinalIgnoreCase)
        select $"{TypedColumn.Spell(label.Key)} stands for both {DataSource.Quote(label.Value)} and {DataSource.Quote(other)}")
        .FirstOrDefault();

    private static (double[], double[]) AsNumbers(KeyColumn first, KeyColumn second)
    {
        if ((first.Column.WhyNotLevels ?? second.Column.WhyNotLevels) is { } doubt)
            throw new ModelingException(doubt);

        // Stata's encode numbers each file's own texts, so equal numbers may then stand for different things.
        // Labels that are only worded differently do no harm.
        var theirs = second.Column.Labels?.Values.ToHashSet() ?? [];
        bool HasMoved(KeyValuePair<double, string> label) =>
            theirs.Contains(label.Value) && second.Column.Labels!.GetValueOrDefault(label.Key) != label.Value;
        if (first.Column.Labels?.Any(HasMoved) == true && LabelConflict(first.Column, second.Column) is { } conflict)
            throw new ModelingException($"The columns {first} and {second} number their labels differently: {conflict}.");
        return ([.. first.Cells.Select(AsWritten)], [.. second.Cells.Select(AsWritten)]);
    }

    /// <summary>A fraction in single precision, as Stata stores 1.1, stands for the shortest decimal that gives it.</summary>
    private static double AsWritten(double number) => double.IsFinite(number) && !double.IsInteger(number) && (float)number == number
        ? double.Parse(((float)number).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : number;

    /// <summary>Dates meet in the longer of their units, so that days find their month. Null unless both columns are dates.</summary>
    private static (double[], double[])? AsDates(KeyColumn first, KeyColumn second)
    {
        if (!first.Column.HasDates && !second.Column.HasDates)
            return null;
        var one = DateColumn.TryRead(first.Column, first.Table, out var whyNotFirst);
        var other = DateColumn.TryRead(second.Column, second.Table, out var whyNotSecond);

        // Text can still be compared as it stands, unless the other column has dates and this one only lacks their order.
        if ((one, other) is (null, not null) or (not null, null) && (one is null ? first : second).Column.HasOpenDates)
            throw new ModelingException((whyNotFirst ?? whyNotSecond)!);
        if ((one ?? other) is not null && (first.Column.WhyNotDates ?? second.Column.WhyNotDates) is { } otherCalendar)
            throw new ModelingException(otherCalendar);
        if (one is null || other is null)
            return null;

        // Nothing says in which month a fiscal year starts, so no shorter period can be placed in one.
        if ((one.HasFiscalYears || other.HasFiscalYears) && one.Unit != other.Unit)
            return null;
        var unit = one.Unit > other.Unit ? one.Unit : other.Unit;
        return (one.Counts(unit), other.Counts(unit));
    }
}
