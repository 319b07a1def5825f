namespace Modeling.Cli;

/// <summary>Declares the kinds of option that recur.</summary>
internal static class Declare
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>One value, which help shows as <paramref name="placeholder"/>.</summary>
    public static Option<T> Value<T>(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    /// <summary>One of some words. The first is the default.</summary>
    public static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => words[0] }.AcceptOnlyFromAmong(words);

    /// <summary>Names with commas between them. The option may be repeated.</summary>
    public static Option<string[]> Names(string name, string description, IReadOnlyList<string>? byDefault = null) => new(name)
    {
        Description = byDefault is { Count: > 0 } ? $"{description} [default: {string.Join(',', byDefault)}]" : description,
        HelpName = "A,B,...",
        CustomParser = result =>
            [.. result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
        DefaultValueFactory = _ => [.. byDefault ?? []],
    };
}
