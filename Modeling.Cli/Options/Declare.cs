using System.Globalization;

namespace Modeling.Cli;

/// <summary>Declares and reads the kinds of option that recur.</summary>
internal static class Declare
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>One value, which help shows as <paramref name="placeholder"/>.</summary>
    public static Option<T> Value<T>(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    /// <summary>One of some words. The first is the default.</summary>
    public static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name)
        {
            Description = $"{description} [default: {words[0]}]",
            HelpName = string.Join('|', words),
            DefaultValueFactory = _ => words[0],
        }.AcceptOnlyFromAmong(words);

    /// <summary>Names with commas between them. The option may be repeated.</summary>
    public static Option<string[]> Names(string name, string description, IReadOnlyList<string>? byDefault = null) => new(name)
    {
        Description = byDefault is { Count: > 0 } ? $"{description} [default: {string.Join(',', byDefault)}]" : description,
        HelpName = "A,B,...",
        CustomParser = result =>
            [.. result.Tokens.SelectMany(
                token => token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
        DefaultValueFactory = _ => [.. byDefault ?? []],
    };

    /// <summary>A whole number with a least value.</summary>
    public static Option<int?> Count(string name, string description, int least = 1)
    {
        var option = Value<int?>(name, "N", description);
        option.CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var count) && count >= least)
                return count;
            result.AddError($"{name} takes a whole number from {least} up, not '{result.Tokens[0].Value}'.");
            return null;
        };
        return option;
    }

    /// <summary>The NAME=VALUE pairs of a repeated option. An = within brackets, as in beta[job=1]=2, belongs to the name.</summary>
    public static OrderedDictionary<string, string> Pairs(ParseResult parsed, Option<string[]> option)
    {
        var pairs = new OrderedDictionary<string, string>();
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            var bracket = text.Split('=')[0].Contains('[') ? text.LastIndexOf(']') : 0;
            var at = text.IndexOf('=', Math.Max(bracket, 0));
            if (at <= 0 || at == text.Length - 1)
                throw new ModelingException($"{option.Name} takes {option.HelpName}, not '{text}'.");
            if (!pairs.TryAdd(text[..at].Trim(), text[(at + 1)..].Trim()))
                throw new ModelingException($"{option.Name} is given twice for '{text[..at]}'.");
        }
        return pairs;
    }
}
