using System.Text;

namespace Modeling;

/// <summary>A way to write a table.</summary>
public enum TableFormat
{
    /// <summary>Aligned columns for a terminal.</summary>
    Text,

    /// <summary>A pipe table, as GitHub and Pandoc read it.</summary>
    Markdown,

    /// <summary>A tabular for the booktabs package, or a longtable if it would not fit on a page.</summary>
    Latex,

    /// <summary>Every digit of every number, each in a cell of its own.</summary>
    Csv,

    /// <summary>A table element with its style, to open or to put in a page.</summary>
    Html,
}

/// <summary>One fit, or several side by side. The output is the same in every locale, and it always holds the fits' warnings.</summary>
public sealed record FitTable
{
    /// <summary>A table with a column for each fit.</summary>
    public FitTable(params IEnumerable<Fit> fits)
    {
        Fits = [.. fits];
        if (Fits.Length == 0)
            throw new ModelingException("A table needs at least one fit.");
        Array.ForEach(Fits, fit => ArgumentNullException.ThrowIfNull(fit));
    }

    /// <summary>The heading of the whole table. The default is the title that all the fits share, if they do.</summary>
    public string? Title { get; init; }

    /// <summary>A heading for each fit. The default is their titles if these all differ, and otherwise (1), (2) and so on.</summary>
    public IReadOnlyList<string>? Headings
    {
        get;
        init => field = value is null || (value.Count == Fits.Length && value.Distinct().Count() == value.Count) ? value
            : throw new ModelingException(
                $"A table of {Wording.Count(Fits.Length, "fit")} needs a different heading for each, not {Wording.List(value)}.");
    }

    /// <summary>The rows to show, in order: elements, as <c>beta[age]</c>, or all of them, as <c>beta</c>. The default is every row.</summary>
    public IReadOnlyList<string>? Keep { get; init; }

    /// <summary>Plain text to print in place of a row's name.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>LaTeX, such as <c>$\beta_1$</c>, to write unescaped in place of a row's name. Other formats ignore it.</summary>
    public IReadOnlyDictionary<string, string>? LatexLabels { get; init; }

    /// <summary>The decimals of every estimate and error. The default is 6, or 3 side by side, with more for a small number.</summary>
    public int? Decimals
    {
        get;
        init => field = value is null or (>= 0 and <= 15) ? value
            : throw new ModelingException($"A table's Decimals must be from 0 to 15, not {Wording.Number(value.Value)}.");
    }

    /// <summary>The level of the confidence intervals.</summary>
    public double Level
    {
        get;
        init
        {
            _ = Estimate.CriticalValue(value);
            field = value;
        }
    } = 0.95;

    /// <summary>True to mark p-values below 0.1, 0.05 and 0.01 with one, two and three stars. An unreliable fit gets none.</summary>
    public bool Stars { get; init; }

    /// <summary>True to lay out even a single fit as papers do, with each error under its estimate.</summary>
    public bool Compact { get; init; }

    /// <summary>With more estimates than this, the longest indexed parameters are summarised. CSV is never shortened.</summary>
    public int? MaxRows
    {
        get;
        init => field = value is null or > 0 ? value
            : throw new ModelingException($"A table's MaxRows must be at least 1, not {Wording.Number(value.Value)}.");
    }

    internal Fit[] Fits { get; }

    /// <summary>Tells the reader of a shortened table how to see it whole.</summary>
    public string HowToSeeAll { get; init; } = "";

    /// <summary>The table as text.</summary>
    public override string ToString() => ToString(TableFormat.Text);

    /// <summary>The table in a format. Lines end in a line feed, except the last.</summary>
    public string ToString(TableFormat format) => string.Join('\n', format switch
    {
        TableFormat.Text => TextTable.Lines(ToPrintout()),
        TableFormat.Markdown => MarkdownTable.Lines(ToPrintout()),
        TableFormat.Latex => LatexTable.Lines(ToPrintout()),
        TableFormat.Csv => CsvTable.Lines(this),
        TableFormat.Html => HtmlTable.Lines(ToPrintout()),
        _ => throw new ModelingException($"The table format {format} is not one of {Wording.List(Enum.GetNames<TableFormat>())}."),
    });

    /// <summary>Writes a file, whole or not at all. By default its ending sets the format: .txt, .md, .tex, .csv or .html.</summary>
    public void Save(string path, TableFormat? format = null)
    {
        var text = ToString(format ?? Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".TXT" => TableFormat.Text,
            ".MD" => TableFormat.Markdown,
            ".TEX" => TableFormat.Latex,
            ".CSV" => TableFormat.Csv,
            ".HTML" or ".HTM" => TableFormat.Html,
            _ => throw new ModelingException($"{path}: end the name in .txt, .md, .tex, .csv or .html, or give the table's format."),
        });
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text + "\n")));
    }

    internal Printout ToPrintout() => Compact || Fits.Length > 1 ? ComparisonLayout.Of(this) : SingleLayout.Of(this);

    internal string? CommonTitle() => Title ?? (Array.TrueForAll(Fits, fit => fit.Title == Fits[0].Title) ? Fits[0].Title : null);

    internal string[] HeadingsOrDefault() => Headings?.ToArray()
        ?? (Fits.Length > 1 && Fits.Select(fit => fit.Title).OfType<string>().Distinct().ToArray() is var titles && titles.Length == Fits.Length
            ? titles
            : [.. Fits.Select((_, at) => $"({at + 1})")]);
}
