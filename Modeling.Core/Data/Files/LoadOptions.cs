namespace Modeling;

/// <summary>Settles what a data file leaves open, and sets the limits past which it is refused. Most files need none of these.</summary>
public sealed record LoadOptions
{
    /// <summary>
    /// The only columns to read, by name in any letter case. They keep the file's order, and the others take no memory.
    /// A name that the file lacks is refused. By default every column is read.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>
    /// Chooses the columns to read by a test of their names, such as <c>name => name.StartsWith("wage")</c>.
    /// Those in <see cref="Columns"/> are read as well.
    /// </summary>
    public Func<string, bool>? ColumnFilter { get; init; }

    /// <summary>
    /// The character between the cells of a text file, where ' ' stands for any run of spaces.
    /// By default commas, semicolons, tabs, bars and spaces are detected.
    /// </summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark, '.' or ','; the other may then separate thousands. By default the file's own numbers decide.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>
    /// The name of the encoding of a text file or an old Stata file, such as "windows-1250". A byte-order mark overrides it.
    /// By default UTF-8, UTF-16 and Western European text in Windows-1252 are detected.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// The line, or the sheet's row, that holds the column names, counted from 1. With 0 there is none, and the columns are named
    /// column1, column2 and so on. By default titles above the header are detected.
    /// </summary>
    public int? HeaderLine { get; init; }

    /// <summary>The first line, or row of the sheet, that holds data. Set it to leave out units or descriptions below the header.</summary>
    public int? FirstLine { get; init; }

    /// <summary>The last line, or row of the sheet, to read. Set it to leave out totals or notes below the data.</summary>
    public int? LastLine { get; init; }

    /// <summary>The name of the worksheet to read. It is needed when several visible sheets hold more than notes.</summary>
    public string? Sheet { get; init; }

    /// <summary>Cells that mean "missing" besides the usual ones, such as "-99" or "refused". A number matches by value.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>
    /// Columns of a text file or sheet to keep exactly as written, whatever they look like: codes such as 1.10, or NA for Namibia.
    /// Only empty cells and <see cref="MissingCodes"/> are missing in them.
    /// </summary>
    public IReadOnlyList<string> TextColumns { get; init; } = [];

    /// <summary>
    /// Columns of any format to read as numbers, though they are stored as text or written with a unit: 4.5% is 4.5, $1,200.50 is 1200.5,
    /// and (30) is -30. A column whose cells have different units stays text, and says why when its numbers are asked for.
    /// </summary>
    public IReadOnlyList<string> NumberColumns { get; init; } = [];

    /// <summary>
    /// The order of the numbers in dates such as 01/02/2020. By default a column's own cells decide, as 31/01/2020 does, and a column
    /// that leaves it open is refused when its dates are asked for.
    /// </summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The most columns a file may have. The default is 200,000.</summary>
    public int MaxColumns { get; init; } = 200_000;

    /// <summary>The most characters a cell may have. The default is 1,000,000.</summary>
    public int MaxCellLength { get; init; } = 1_000_000;

    /// <summary>The most cells to read: rows times chosen columns. Each takes 8 bytes of memory. The default is 1,000,000,000.</summary>
    public long MaxCells { get; init; } = 1_000_000_000;

    /// <summary>The most bytes that a compressed file may expand to, or that a pipe may deliver. The default is 8 GiB.</summary>
    public long MaxDecompressedBytes { get; init; } = 8L << 30;

    /// <summary>The one of several shares of its rows that a text file or a sheet should keep.</summary>
    internal RowShare? Share { get; init; }

    internal bool ChoosesColumns => Columns.Count > 0 || ColumnFilter is not null;

    internal void Validate()
    {
        RequireList(Columns, nameof(Columns));
        RequireList(TextColumns, nameof(TextColumns));
        RequireList(NumberColumns, nameof(NumberColumns));
        RequireList(MissingCodes, nameof(MissingCodes));
        if (NumberColumns.Intersect(TextColumns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } both)
            throw new ModelingException($"The column '{both}' is in both the option NumberColumns and the option TextColumns.");
        Require(Separator is null or '\t' or (>= ' ' and <= '~' and not '"'), nameof(Separator), Separator, "a tab or an ASCII character");
        Require(DecimalMark is null or '.' or ',', nameof(DecimalMark), DecimalMark, "'.' or ','");
        Require(DateOrder is null || Enum.IsDefined(DateOrder.Value), nameof(DateOrder), DateOrder, "one of the named orders");
        Require(HeaderLine is null or >= 0, nameof(HeaderLine), HeaderLine, "a line counted from 1, or 0 for no header");
        Require(LastLine is null || LastLine > (HeaderLine ?? 0), nameof(LastLine), LastLine, "a line below the header");
        Require(FirstLine is null || FirstLine > (HeaderLine ?? 0), nameof(FirstLine), FirstLine, "a line below the header");
        Require(!(LastLine < FirstLine), nameof(LastLine), LastLine, "FirstLine or a later one");
        Require(MaxColumns > 0, nameof(MaxColumns), MaxColumns, "positive");
        Require(MaxCellLength > 0, nameof(MaxCellLength), MaxCellLength, "positive");
        Require(MaxCells > 0, nameof(MaxCells), MaxCells, "positive");
        Require(MaxDecompressedBytes > 0, nameof(MaxDecompressedBytes), MaxDecompressedBytes, "positive");
    }

    private static void RequireList(IReadOnlyList<string?>? list, string option)
    {
        if (list is null || list.Contains(null))
            throw new ModelingException($"The option {option} must be a list of strings, none of them null.");
    }

    private static void Require(bool holds, string option, object? value, string rule)
    {
        if (!holds)
            throw new ModelingException(FormattableString.Invariant($"The option {option} is '{value}', but must be {rule}."));
    }
}
