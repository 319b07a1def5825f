namespace Modeling;

/// <summary>A first look at a table: each column's kind, missing cells and range, and what was decided in reading it.</summary>
internal static class Description
{
    /// <summary>So many lines fit on a screen.</summary>
    public const int ColumnsOnScreen = 40;

    /// <summary>So many texts or labels fit on a line.</summary>
    private const int MostExamples = 4;

    public static string Of(Table table, int mostColumns)
    {
        var summaries = table.Columns.Take(mostColumns).Select(column => Summarise(column, table)).ToArray();
        Summary[] lines = [new("Column", "Kind", "Missing", "Range"), .. summaries];
        var nameWidth = lines.Max(line => line.Name.Length);
        var kindWidth = lines.Max(line => line.Kind.Length);
        var missingWidth = lines.Max(line => line.Missing.Length);
        string Aligned(Summary line) =>
            $"{line.Name.PadRight(nameWidth)}  {line.Kind.PadRight(kindWidth)}  {line.Missing.PadLeft(missingWidth)}  {line.Range}";

        var heading = $"{table.Source}: {Wording.Count(table.RowCount, "row")} of {ColumnChoice.ListNames(table)}";
        List<string> text = [DataSource.Printable(heading), "", .. lines.Select(line => Aligned(line).TrimEnd())];
        if (table.Columns.Count > mostColumns)
            text.Add($"Describe() also lists the other {table.Columns.Count - mostColumns}.");

        string[] notes = [.. table.Notes, .. summaries.Select(summary => summary.Remark).OfType<string>()];
        return string.Join('\n', notes.Length == 0 ? text : [.. text, "", .. notes]);
    }

    private static Summary Summarise(TableColumn column, Table table)
    {
        var name = DataSource.Printable(column.Name);
        if (column.WhyUnavailable is { } reason)
            return new(name, "unavailable", "", "", reason);

        string? whyNotDates = null;
        if (column.HasDates && DateColumn.TryRead(column, table, out whyNotDates) is { Distinct.Count: > 0 } dates)
        {
            var ordered = dates.Distinct.OrderBy(date => date.Value.Start).Select(date => dates.LabelOfValue(date.Key)).ToArray();
            var absent = TypedColumn.Spell(dates.Map(_ => 0).Count(double.IsNaN));
            var noun = dates.Unit == DateUnit.Instant ? "times" : "dates";
            return new(name, noun, absent, Span(ordered[0], ordered[^1]), Reading(column, dates));
        }

        double[] cells = [.. column.Values.Take(table.RowCount).Where(cell => !double.IsNaN(cell))];
        if (cells.Length == 0)
            return new(name, "empty", TypedColumn.Spell(table.RowCount), "");
        var (kind, range) = column.WhyNotNumeric is null ? OfNumbers(column, cells) : OfText(column, cells);
        var remark = whyNotDates ?? (HasNumbersInText(column, cells) ? column.WhyNotNumeric : column.WhyNotLevels ?? column.Remark);
        return new(name, kind, TypedColumn.Spell(table.RowCount - cells.Length), range, remark ?? LookAlikes(column, cells));
    }

    private static (string Kind, string Range) OfNumbers(TableColumn column, double[] cells)
    {
        var areWhole = Array.TrueForAll(cells, double.IsInteger);
        string Shown(double number) => areWhole ? TypedColumn.Spell(number) : Wording.Number(number);
        var range = Span(Shown(cells.Min()), Shown(cells.Max()));
        if (column.Labels is not { } labels)
            return (areWhole ? "whole numbers" : "numbers", range);
        var used = cells.Distinct().Order().Where(labels.ContainsKey).Select(code => $"{Shown(code)} = {DataSource.Quote(labels[code])}");
        return ("labelled numbers", $"{range}: {Wording.List(used, MostExamples)}");
    }

    private static (string Kind, string Range) OfText(TableColumn column, double[] cells)
    {
        string[] texts = [.. cells.Distinct().Select(code => column.Labels![code]).Order(StringComparer.Ordinal)];
        return ("text", Wording.List(texts.Select(text => DataSource.Quote(text)), MostExamples));
    }

    /// <summary>True for text that is mostly numbers, whose reader will want to know what kept it from being numbers.</summary>
    private static bool HasNumbersInText(TableColumn column, double[] cells)
    {
        // A letter before the digits, as in f08, makes a code and not a quantity.
        bool IsNumeric(string cell) => Quantity.Read(cell) is not null && !char.IsLetter(cell[0]);
        if (column.WhyNotNumeric is null)
            return false;
        var numeric = cells.CountBy(code => code).Where(count => IsNumeric(column.Labels![count.Key])).Sum(count => count.Value);
        return 2L * numeric > cells.Length;
    }

    /// <summary>Texts that differ only in letter case, spaces or a final point stay apart, although they may be meant as one.</summary>
    private static string? LookAlikes(TableColumn column, double[] cells)
    {
        if (column.WhyNotNumeric is null)
            return null;
        var texts = cells.Distinct().Select(code => column.Labels![code]);
        var alike = texts.GroupBy(text => text.Replace(" ", "").TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        return alike.FirstOrDefault(same => same.Skip(1).Any()) is { } found
            ? $"In {DataSource.Quote(column.Name)}, {Wording.List(found.Select(text => DataSource.Quote(text)))} are different levels."
            : null;
    }

    /// <summary>How dates were read whose order, century or unit their cells leave open.</summary>
    private static string? Reading(TableColumn column, DateColumn dates)
    {
        var (code, last) = dates.Distinct.MaxBy(date => date.Value.Start);
        var meaning = dates.HasFiscalYears ? $"the fiscal year that starts in {last.Start.Year}" : TypedColumn.Spell(last.Start);
        return column.WhyNotNumeric is not null && DateRule.IsOpen(column.Labels![code])
            ? $"In {DataSource.Quote(column.Name)}, {DataSource.Quote(column.Labels[code])} is read as {meaning}."
            : null;
    }

    private static string Span(string least, string most) => DataSource.Printable(least == most ? least : $"{least} to {most}");

    private sealed record Summary(string Name, string Kind, string Missing, string Range, string? Remark = null);
}
