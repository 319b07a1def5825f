using System.Text.RegularExpressions;

namespace Modeling;

/// <summary>A set of wide columns that become one long column, as the user named it: "wage", "*_time" or "gdp=*".</summary>
internal sealed class Stub
{
    private const string Separators = "_.:- ";

    private readonly string written;
    private readonly Regex pattern;

    /// <summary>False where a * has letters beside it, and so marks the label whatever that is.</summary>
    private readonly bool isLoose;

    public Stub(string written)
    {
        this.written = written;
        var (name, form) = written.Split('=', 2) is [var given, var rest] ? (given.Trim(), rest.Trim()) : (null, written);
        Name = name ?? form.Replace("*", "").Trim([.. Separators]);
        if (Name == "")
            throw new ModelingException($"The stub '{written}' gives its column no name. Write it as in \"value={form}\".");
        isLoose = form == "*" || !form.Contains('*');
        FixedLength = form.Count(letter => letter != '*');

        // After a bare stub comes a digit or a separator, so that "inc" does not take "income". Only the first * is the label.
        var parts = Array.ConvertAll(form.Split('*'), Regex.Escape);
        var text = parts is [var start]
            ? $"{start}{(Separators.Contains(form[^1]) ? "" : "([-_.: ]|(?=[0-9]))")}(?<label>.+)"
            : $"{parts[0]}(?<label>.+?){string.Join(".*", parts[1..])}";
        pattern = new($"^{text}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    /// <summary>The name of the long column.</summary>
    public string Name { get; }

    /// <summary>How many characters it spells out. A column that two stubs match belongs to the longer.</summary>
    public int FixedLength { get; }

    /// <summary>The columns that it matches, with their labels. Of wage1990 and wage_mean, a bare stub takes the numbered.</summary>
    public (TableColumn Column, string Label)[] Among(IEnumerable<TableColumn> columns, string source)
    {
        var matches =
            from column in columns
            let match = pattern.Match(column.Name)
            where match.Success
            select (Column: column, Label: match.Groups["label"].Value);
        var all = matches.ToArray();
        if (all.Length == 0)
        {
            throw new ModelingException(
                $"No column of {source} matches the stub '{written}'. The nearest names are " +
                $"{Wording.Nearest(Name, columns.Select(column => column.Name))}. A * can mark the label, as in \"{Name}*\".");
        }
        return isLoose && Array.FindAll(all, one => char.IsAsciiDigit(one.Label[0])) is { Length: > 0 } numbered ? numbered : all;
    }
}
