namespace Modeling;

/// <summary>The cells of a dataset, as a reader found them.</summary>
/// <param name="Source">What messages call the table: a file's name, say.</param>
/// <param name="RowCount">The number of data rows.</param>
/// <param name="Columns">The columns, in the file's order.</param>
/// <param name="Lines">Each row's line in the file, counted from 1; null where the format has no lines.</param>
internal sealed record Table(string Source, int RowCount, IReadOnlyList<TableColumn> Columns, int[]? Lines = null)
{
    /// <summary>The names of the file's other columns, which the options left out.</summary>
    public IReadOnlyList<string> Unread { get; init; } = [];

    /// <summary>What the reader decided and skipped, and what joins and reshapes have done since, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public JoinCounts? LastJoin { get; init; }

    /// <summary>A row as messages name it: by its line in the file, if it has one.</summary>
    public string RowName(int row) => Lines is null ? $"row {row + 1}" : $"line {Lines[row]}";

    public string Place(int row) => $"{Source}, {RowName(row)}";

    /// <summary>The same table with a note before the others.</summary>
    public Table Noting(string first) => this with { Notes = [first, .. Notes] };
}

/// <summary>One column: numbers, or text coded as numbers.</summary>
/// <param name="Name">The header, without padding.</param>
/// <param name="Values">One number per row, NaN where missing, then <see cref="Slack"/> unused elements. For text, the cell's code.</param>
/// <param name="Labels">What codes stand for: the distinct cells of a text column, or a numeric column's value labels.</param>
/// <param name="WhyNotNumeric">For text, the message for a user who asks for numbers. It names the first offending cell.</param>
internal sealed record TableColumn(
    string Name, double[] Values, IReadOnlyDictionary<double, string>? Labels = null, string? WhyNotNumeric = null)
{
    /// <summary>Spare elements after the last row, so that a vector load never leaves the array.</summary>
    public const int Slack = 8;

    /// <summary>An object that the column keeps under other names, and in selections of the rows.</summary>
    public object Lineage { get; init; } = new();

    /// <summary>For numbers whose levels are in doubt, the message for a user who asks for a factor.</summary>
    public string? WhyNotLevels { get; init; }

    /// <summary>For numbers that are Stata's dates or pandas' periods, what they count.</summary>
    public DateCount? DateCount { get; init; }

    /// <summary>For numbers that count periods of some other calendar, the message for a user who asks for dates.</summary>
    public string? WhyNotDates { get; init; }

    /// <summary>For text, the order of day, month and year that the user gave.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>For instants that are written in UTC, the time zone whose calendar they follow.</summary>
    public string? Zone { get; init; }

    /// <summary>What the reader decided about this column alone, as a sentence.</summary>
    public string? Remark { get; init; }

    /// <summary>How the column was computed, if it was.</summary>
    public ColumnDefinition? Definition { get; init; }

    /// <summary>For a part of a dataset: true when all the rows that share a value in this column lie in one part.</summary>
    public bool DividesRows { get; init; }

    /// <summary>For a part of a dataset: true when no part misses a value in this column.</summary>
    public bool IsKnownComplete { get; init; }

    /// <summary>For a column that could not be read, the message for a user who asks for it.</summary>
    public string? WhyUnavailable => Labels is null ? WhyNotNumeric : null;

    /// <summary>True for numbers that count dates, and for text whose first cell has the shape of a date.</summary>
    public bool HasDates => DateCount is not null || (FirstText is { } first && DateRule.IsDate(first));

    /// <summary>True for text whose first cell is a date that leaves its order, its century or its unit open.</summary>
    public bool HasOpenDates => FirstText is { } first && DateRule.IsOpen(first);

    private string? FirstText => WhyNotNumeric is null ? null : Labels?.Values.FirstOrDefault(cell => !DateRule.IsMissing(cell));

    /// <summary>A cell as text: its label if it has one, or else its date or its number.</summary>
    public string LabelOf(int row) => Values[row] switch
    {
        double.NaN => "missing",
        var value => Labels?.GetValueOrDefault(value) ?? DateCount?.Spell(value) ?? TypedColumn.Spell(value),
    };

    /// <summary>The cells of some rows, in that order. A row of -1 gives a missing one.</summary>
    public TableColumn At(int[] rows)
    {
        var cells = new double[rows.Length + Slack];
        for (var at = 0; at < rows.Length; at++)
            cells[at] = rows[at] < 0 ? double.NaN : Values[rows[at]];
        return this with { Values = cells };
    }
}
