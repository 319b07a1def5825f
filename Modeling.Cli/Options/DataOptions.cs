namespace Modeling.Cli;

/// <summary>
/// How to read the user's file. Each option but --column and --split-rows is the <see cref="LoadOptions"/> property of the same name.
/// </summary>
internal sealed class DataOptions
{
    private static readonly LoadOptions Defaults = new();

    private readonly Option<string[]> columns =
        Declare.Value<string[]>("--column", "NAME=COLUMN", "Read the model's NAME from the file's COLUMN. May be repeated.");

    private readonly Option<string[]> onlyColumns = Declare.Names("--columns", "Read only these columns.");
    private readonly Option<string> separator = Declare.Value<string>("--separator", "CHAR", "The character between cells, tab or space.");
    private readonly Option<string> decimalMark = Declare.Value<string>("--decimal-mark", "CHAR", "The decimal mark: . or ,");
    private readonly Option<string> encoding = Declare.Value<string>("--encoding", "NAME", "The text's encoding, such as windows-1250.");
    private readonly Option<string> sheet = Declare.Value<string>("--sheet", "NAME", "The worksheet to read.");
    private readonly Option<int?> headerLine = Declare.Value<int?>("--header-line", "N", "The line of the column names, or 0 for none.");
    private readonly Option<int?> firstLine = Declare.Value<int?>("--first-line", "N", "The first line of data.");
    private readonly Option<int?> lastLine = Declare.Value<int?>("--last-line", "N", "The last line of data.");
    private readonly Option<string[]> missingCodes = Declare.Names("--missing-codes", "More cells that mean missing, such as -99.");
    private readonly Option<string[]> textColumns = Declare.Names("--text-columns", "Columns to keep exactly as written.");
    private readonly Option<string[]> numberColumns = Declare.Names("--number-columns", "Columns such as 5% or $9 to read as numbers.");
    private readonly Option<DateOrder?> dateOrder = Declare.Value<DateOrder?>(
        "--date-order", "ORDER", "How to read 01/02/2020: DayMonthYear, MonthDayYear or YearMonthDay.");

    private readonly Option<bool> splitRows = Declare.Flag("--split-rows", "Under mpirun, each rank holds only a share of the rows.");
    private readonly Option<int?> maxColumns = Limit<int>("--max-columns");
    private readonly Option<int?> maxCellLength = Limit<int>("--max-cell-length");
    private readonly Option<long?> maxCells = Limit<long>("--max-cells");
    private readonly Option<long?> maxBytes = Limit<long>("--max-decompressed-bytes");

    public Option[] All => [columns, .. OfLoading, splitRows];

    /// <summary>Those that are load options, and need no model.</summary>
    public Option[] OfLoading =>
    [
        onlyColumns, separator, decimalMark, encoding, sheet, headerLine, firstLine, lastLine,
        missingCodes, textColumns, numberColumns, dateOrder, maxColumns, maxCellLength, maxCells, maxBytes,
    ];

    /// <summary>Reads the columns that are needed, under the names that --column gives them.</summary>
    public Dataset Load(string path, ParseResult parsed, ColumnNeeds needs)
    {
        var mapping = Declare.Pairs(parsed, columns);
        if (mapping.CountBy(pair => pair.Value, StringComparer.OrdinalIgnoreCase).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
            throw new ModelingException($"--column gives the column '{twice}' two names.");
        var options = Read(parsed);
        options = options with { ColumnFilter = (options.Columns.Count == 0 ? needs : new()).And(mapping.Values).Includes };
        var data = SplitsRows(parsed) ? Ranks.Load(path, options: options) : Dataset.Load(path, options);

        // Every column is set aside before any takes its new name, so that two can swap.
        data = mapping.Aggregate(data, (so, pair) => so.Rename(pair.Value, $"{pair.Value} (as {pair.Key})"));
        return mapping.Aggregate(data, (so, pair) => so.Rename($"{pair.Value} (as {pair.Key})", pair.Key));
    }

    public bool SplitsRows(ParseResult parsed) => parsed.GetValue(splitRows);

    /// <summary>The names that --column gives.</summary>
    public IEnumerable<string> MappedNames(ParseResult parsed) => Declare.Pairs(parsed, columns).Keys;

    /// <summary>What the options in <see cref="OfLoading"/> say.</summary>
    public LoadOptions Read(ParseResult parsed) => new()
    {
        Columns = parsed.GetValue(onlyColumns)!,
        Separator = Character(parsed, separator),
        DecimalMark = Character(parsed, decimalMark),
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
        HeaderLine = parsed.GetValue(headerLine),
        FirstLine = parsed.GetValue(firstLine),
        LastLine = parsed.GetValue(lastLine),
        MissingCodes = parsed.GetValue(missingCodes)!,
        TextColumns = parsed.GetValue(textColumns)!,
        NumberColumns = parsed.GetValue(numberColumns)!,
        DateOrder = parsed.GetValue(dateOrder),
        MaxColumns = parsed.GetValue(maxColumns) ?? Defaults.MaxColumns,
        MaxCellLength = parsed.GetValue(maxCellLength) ?? Defaults.MaxCellLength,
        MaxCells = parsed.GetValue(maxCells) ?? Defaults.MaxCells,
        MaxDecompressedBytes = parsed.GetValue(maxBytes) ?? Defaults.MaxDecompressedBytes,
    };

    // The message that refuses a file names the limit to raise, so help need not.
    private static Option<T?> Limit<T>(string name)
        where T : struct => new(name) { Hidden = true };

    private static char? Character(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "tab" or @"\t" => '\t',
        "space" => ' ',
        [var only] => only,
        var text => throw new ModelingException($"{option.Name} takes one character, not '{text}'."),
    };
}
