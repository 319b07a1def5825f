namespace Modeling;

/// <summary>Names free parameters, by their places, for findings.</summary>
internal sealed class ParameterNames(ParameterElement[] parameters)
{
    /// <summary>So many names fit in two lines of a printed fit.</summary>
    private const int MostInFull = 12;

    /// <summary>This leaves room for the counts.</summary>
    private const int MostBesideCounts = 8;

    public string[] Of(IEnumerable<int> positions) => [.. positions.Select(at => parameters[at].Name)];

    /// <summary>With many elements, each parameter has its turn among the first few names, and a count.</summary>
    public string Listed(IEnumerable<int> positions)
    {
        var names = Of(positions);
        if (names.Length <= MostInFull)
            return Wording.List(names);
        var families = names.GroupBy(name => name.Split('[')[0]).ToArray();
        var inTurn = families.SelectMany(family => family.Index()).OrderBy(pair => pair.Index).Select(pair => pair.Item);
        var counts = families.Select(family => $"{family.Count()} of {family.Key}");
        return $"{Wording.List(inTurn, MostBesideCounts)} (in all {Wording.List(counts)})";
    }
}
