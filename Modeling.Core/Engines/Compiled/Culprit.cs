namespace Modeling;

/// <summary>An operation that causes trouble, in words that say where, and the first row concerned, counted from 1.</summary>
internal sealed record Culprit(string Text, int? Row)
{
    /// <summary>True when the result exists, and is only too large for a double.</summary>
    public bool IsOverflow { get; init; }

    /// <summary>Adds the place to the words: the operation's element, and the first row that it affects.</summary>
    /// <param name="cause">What the operation does.</param>
    /// <param name="element">Its element.</param>
    /// <param name="path">That, and the positions on the other axes of the results that it reaches.</param>
    public static Culprit At(string cause, Element element, Element path)
    {
        var shown = path.Keys.Where(axis => !axis.IsHidden && (element.ContainsKey(axis) || axis.Kind == AxisKind.Rows));
        var place = Shapes.Of(shown.DistinctBy(axis => axis.Kind == AxisKind.Rows ? "" : axis.Name));
        if (place.Length == 0)
            return new(cause, null);
        var text = $"{cause}, first at {string.Join(", ", place.Select(axis => Describe(axis, path[axis])))}";
        return new(text, Array.Find(place, axis => axis.Source is not null) is { } rows ? path[rows] + 1 : null);
    }

    private static string Describe(Axis axis, int position) => axis.Source is { } source
        ? $"row {position + 1} of {source.Name}{(source.Lines is { } lines ? $" (line {lines[position]})" : "")}"
        : axis.Describe(position);
}
