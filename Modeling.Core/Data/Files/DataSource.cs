using System.Globalization;

namespace Modeling;

/// <summary>What is being read, and with which options. It words the messages about places in it, and enforces the limits.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Options">The user's options.</param>
/// <param name="LineWord">What its format calls a line.</param>
internal sealed record DataSource(string Name, LoadOptions Options, string LineWord = "row")
{
    private const int LongestQuotation = 60;

    public MissingCodes Missing { get; } = new(Options.MissingCodes);

    /// <summary>
    /// Whether these are a program's own values, to which no options apply. Infinity is then a number, which may be meant as an open
    /// bound. In a file it is usually an accident.
    /// </summary>
    public bool IsFromProgram { get; init; }

    /// <summary>Whether the user asked for a column's text to be read as numbers.</summary>
    public bool Converts(string column) => Options.NumberColumns.Contains(column, StringComparer.OrdinalIgnoreCase);

    /// <summary>Quotes a cell for a message: short, on one line, and with nothing that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> cell)
    {
        var shown = cell.Length > LongestQuotation ? $"{cell[..LongestQuotation]}..." : cell.ToString();
        return $"'{Printable(shown)}'";
    }

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public string Place(long line) => $"{Name}, {LineWord} {line}";

    public string Place(long line, string column) => $"{Place(line)}, column {Quote(column)}";

    public string AboutColumn(string column, string cause) => $"{Name}, column {Quote(column)}: {cause}";

    public ModelingException Error(string cause, Exception? inner = null) => new($"{Name}: {cause}", inner);

    public ModelingException Error(long line, string cause) => new($"{Place(line)}: {cause}");

    public ModelingException Damaged(string format, string detail, Exception? inner = null) =>
        Error($"the {format} file is damaged or cut short ({detail.TrimEnd('.')}). Copy or export it again.", inner);

    /// <summary>Whether <see cref="CheckSize"/> would let a table pass.</summary>
    public bool AllowsSize(long rows, long columns) =>
        columns <= Options.MaxColumns && (double)rows * columns <= Options.MaxCells && rows <= Array.MaxLength - TableColumn.Slack;

    /// <summary>Refuses a table that is too large, before any memory is taken for it.</summary>
    public void CheckSize(long rows, long columns)
    {
        if (columns > Options.MaxColumns)
            throw Error(Beyond("there are", Options.MaxColumns, "columns", nameof(Options.MaxColumns)));
        if ((double)rows * columns > Options.MaxCells)
            throw Error(Beyond("there are", Options.MaxCells, "cells", nameof(Options.MaxCells)));
        if (rows > Array.MaxLength - TableColumn.Slack)
            throw Error($"there are {rows} rows, more than an array can hold.");
    }

    public void CheckCellLength(long length, long line, string column)
    {
        if (length > Options.MaxCellLength)
        {
            var cause = Beyond("the cell has", Options.MaxCellLength, "characters", nameof(Options.MaxCellLength));
            throw new ModelingException($"{Place(line, column)}: {cause}");
        }
    }

    public void CheckDecompressedSize(double bytes)
    {
        if (bytes > Options.MaxDecompressedBytes)
            throw Error(Beyond("the contents take", Options.MaxDecompressedBytes, "bytes", nameof(Options.MaxDecompressedBytes)));
    }

    private static string Beyond(string subject, long limit, string unit, string option) =>
        string.Create(CultureInfo.InvariantCulture, $"{subject} more than {limit:N0} {unit}. If that is right, raise the option {option}.");
}
