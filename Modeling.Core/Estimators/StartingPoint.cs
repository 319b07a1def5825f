namespace Modeling;

/// <summary>Applies a fit's options to its parameters: starts, fixed values, and the estimates of earlier steps.</summary>
internal static class StartingPoint
{
    public static ParameterSpace Of(Tensor[] roots, FitOptions options, Parameter[] earlier)
    {
        var own = Graph.Parameters(roots).Except(earlier).ToArray();
        var previous = options.StartFrom is { } fit ? ValuesOf(fit) : [];
        RequireNames(own, options, previous);
        var held = options.After is { } after ? ValuesOf(after) : [];
        return new([.. earlier, .. own], (owner, element) =>
        {
            double? In(IReadOnlyDictionary<string, double>? values) =>
                values is not null && (values.TryGetValue(element.Name, out var value) || values.TryGetValue(owner.Name, out value))
                    ? value
                    : null;

            if (earlier.Contains(owner))
                return element with { Value = held[element.Name], IsFixed = true };
            if (In(options.Fixed) is { } value)
                element = element with { Value = value, IsFixed = true };
            if (element.IsFixed)
            {
                return options.Released.Contains(element.Name) || options.Released.Contains(owner.Name)
                    ? new(element.Name, element.Value, Constraint.None)
                    : element;
            }
            return element with
            {
                Value = In(options.Start)
                    ?? (previous.TryGetValue(element.Name, out value) && element.Constraint.Allows(value) ? value : element.Value),
            };
        });
    }

    private static Dictionary<string, double> ValuesOf(Fit fit) =>
        new([.. fit.Fixed, .. fit.Estimates.Select(estimate => KeyValuePair.Create(estimate.Name, estimate.Value))]);

    private static void RequireNames(Parameter[] own, FitOptions options, Dictionary<string, double> previous)
    {
        if (own.Length == 0)
        {
            throw new ModelingException(
                $"The model has no parameter to estimate{(options.After is null ? "" : " besides those of the earlier step")}.");
        }
        string[] given = [.. options.Start?.Keys ?? [], .. options.Fixed?.Keys ?? [], .. options.Released];
        if (given.Length == 0 && previous.Count == 0)
            return;
        HashSet<string> names = [.. own.SelectMany(parameter => parameter.Elements.Select(element => element.Name).Append(parameter.Name))];
        if (Array.Find(given, name => !names.Contains(name)) is { } unknown)
            throw new ModelingException($"The model has no parameter '{unknown}'. The nearest names are {Wording.Nearest(unknown, names)}.");
        if (previous.Count > 0 && !names.Overlaps(previous.Keys))
            throw new ModelingException($"The fit to start from has none of this model's parameters. It has {Wording.List(previous.Keys, 6)}.");
    }
}
