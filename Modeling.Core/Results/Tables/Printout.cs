namespace Modeling;

/// <summary>What a table says, in no particular format. Its text is raw: each format escapes it.</summary>
/// <param name="Columns">The headings of the columns after the names.</param>
/// <param name="Sections">The groups of rows.</param>
internal sealed record Printout(string[] Columns, PrintedSection[] Sections)
{
    public string? Title { get; init; }

    /// <summary>Says that the numbers cannot be trusted; null when they can.</summary>
    public string? Alert { get; init; }

    /// <summary>The sentences above the table.</summary>
    public string[] Summary { get; init; } = [];

    /// <summary>The tests, choices and explanations below the table.</summary>
    public Note[] Notes { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    /// <summary>True when each column is a fit.</summary>
    public bool IsComparison { get; init; }

    public IEnumerable<PrintedRow> Rows => Sections.SelectMany(section => section.Rows);
}

/// <summary>Rows under a heading, which may be empty.</summary>
internal sealed record PrintedSection(string Heading, PrintedRow[] Rows);

/// <summary>A row with no cells is a remark across the table. One with no label continues the row above.</summary>
internal sealed record PrintedRow(string Label, params PrintedCell[] Cells)
{
    public string? LatexLabel { get; init; }
}

/// <summary>Words, or a number that the library has spelt.</summary>
internal sealed record PrintedCell(string Text, bool IsNumber = true, int Stars = 0)
{
    public static PrintedCell Empty { get; } = Words("");

    public static PrintedCell Words(string text) => new(text, IsNumber: false);
}

internal sealed record Note(string Topic, string Text);
