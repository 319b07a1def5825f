namespace Modeling.Cli;

/// <summary>The columns that a command may ask for, so that no others need be read. The file need not have them all.</summary>
/// <param name="Terms">Names of columns, or terms such as log(x) and x^2, which may also be names.</param>
internal sealed record ColumnNeeds(params string[] Terms)
{
    /// <summary>The starts of names that go on with a number: "z" stands for z1, z2 and so on.</summary>
    public string[] Numbered { get; init; } = [];

    public ColumnNeeds And(IEnumerable<string> terms) => this with { Terms = [.. Terms, .. terms] };

    public bool Includes(string column) =>
        Array.Exists(Terms, term => Mentions(term, column)) || Array.Exists(Numbered, start => IsNumbered(column, start));

    private static bool Mentions(string term, string column) => term.Equals(column, StringComparison.OrdinalIgnoreCase) || term switch
    {
        ['l', 'o', 'g', '(', .. var inner, ')'] => Mentions(inner, column),
        [.. var root, '^', _] => Mentions(root, column),
        _ => false,
    };

    private static bool IsNumbered(string column, string start) =>
        column.Length > start.Length && column.StartsWith(start, StringComparison.OrdinalIgnoreCase)
        && column[start.Length..].All(char.IsAsciiDigit);
}
