namespace Modeling.Models;

/// <summary>Reads the regressors or instruments that a user lists by name.</summary>
internal static class NamedColumns
{
    /// <summary>The columns. A name that the data lack may be "constant", a logarithm as in "log(x)", or a power as in "x^2".</summary>
    public static (string Name, Tensor Values)[] Of(Dataset data, IReadOnlyList<string> names, string role)
    {
        if (names.Count == 0)
            throw new ModelingException($"The model needs at least one {role}.");
        if (names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"The {role} '{repeated}' is listed twice.");
        return [.. names.Select(name => (name, Term(data, name)))];
    }

    private static Tensor Term(Dataset data, string name) => data.Has(name) ? data[name] : name switch
    {
        "constant" => 1,
        ['l', 'o', 'g', '(', .. var inner, ')'] => Functions.Log(data[inner]),
        [.. var root, '^', >= '2' and <= '9' and var power] => Functions.Pow(Term(data, root), power - '0'),
        _ => data[name],
    };
}
