namespace Modeling.Models;

/// <summary>Reads the regressors or instruments that a user lists by name.</summary>
internal static class NamedColumns
{
    /// <summary>The columns, with ones for "constant" unless the data have such a column.</summary>
    public static (string Name, Tensor Values)[] Of(Dataset data, IReadOnlyList<string> names, string role)
    {
        if (names.Count == 0)
            throw new ModelingException($"The model needs at least one {role}.");
        if (names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"The {role} '{repeated}' is listed twice.");
        return [.. names.Select(name => (name, name == "constant" && !data.Has(name) ? 1 : data[name]))];
    }
}
