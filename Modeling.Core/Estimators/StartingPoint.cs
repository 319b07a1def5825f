namespace Modeling;

/// <summary>Applies a fit's options to its parameters: starts, fixed values, and the estimates of earlier steps.</summary>
internal static class StartingPoint
{
    /// <param name="found">The parameters of the model.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="earlier">The parameters of the earlier steps.</param>
    /// <param name="mayBeEmpty">True for a model that has fixed effects to estimate in any case.</param>
    public static ParameterSpace Of(Parameter[] found, FitOptions options, Parameter[] earlier, bool mayBeEmpty = false)
    {
        Parameter[] own = [.. found.Except(earlier)];
        var previous = options.StartFrom is { } fit ? ValuesOf(fit) : [];
        if (own.Length == 0 && !mayBeEmpty)
        {
            throw new ModelingException(
                $"The model has no parameter to estimate{(options.After is null ? "" : " besides those of the earlier step")}.");
        }
        RequireNames(own, options, previous);
        return new(ParameterSpace.Distinct([.. earlier, .. own]), (owner, element) =>
        {
            if (!earlier.Contains(owner))
                return Adjusted(owner, element, options, previous).Validate();

            // What the earlier step could not estimate, no row of this one reads.
            var held = options.After!.Steps.Values[element.Name];
            return element with { Value = double.IsNaN(held) ? element.Value : held, IsFixed = true };
        });
    }

    /// <summary>The same space with some elements held at their starts.</summary>
    public static ParameterSpace Without(IReadOnlySet<string> names, ParameterSpace space)
    {
        var elements = space.All.ToDictionary(element => element.Name);
        ParameterElement Held(ParameterElement element) => names.Contains(element.Name) ? element with { IsFixed = true } : element;
        return new(space.Parameters, (_, element) => Held(elements[element.Name]));
    }

    private static ParameterElement Adjusted(
        Parameter owner, ParameterElement element, FitOptions options, Dictionary<string, double> previous)
    {
        double? In(IReadOnlyDictionary<string, double>? values) =>
            values is not null && (values.TryGetValue(element.Name, out var value) || values.TryGetValue(owner.Name, out value))
                ? value
                : null;

        if (In(options.Fixed) is { } held)
            element = element with { Value = held, IsFixed = true };
        if (element.IsFixed)
        {
            var isReleased = options.Released.Contains(element.Name) || options.Released.Contains(owner.Name);
            return isReleased ? element with { Constraint = Constraint.None, IsFixed = false } : element;
        }
        var isResumed = previous.TryGetValue(element.Name, out var estimate) && element.Constraint.Allows(estimate);
        return element with { Value = In(options.Start) ?? (isResumed ? estimate : element.Value) };
    }

    private static Dictionary<string, double> ValuesOf(Fit fit) =>
        new([.. fit.Fixed, .. fit.Estimates.Select(estimate => KeyValuePair.Create(estimate.Name, estimate.Value))]);

    private static void RequireNames(Parameter[] own, FitOptions options, Dictionary<string, double> previous)
    {
        string[] given = [.. options.Start?.Keys ?? [], .. options.Fixed?.Keys ?? [], .. options.Released];
        if (given.Length == 0 && previous.Count == 0)
            return;
        HashSet<string> names = [.. own.SelectMany(parameter => parameter.Elements.Select(element => element.Name).Append(parameter.Name))];
        if (Array.Find(given, name => !names.Contains(name)) is { } unknown)
        {
            throw new ModelingException(
                $"The model has no parameter '{unknown}'. The nearest names are {Wording.Nearest(unknown, names)}.");
        }
        if (previous.Count > 0 && !names.Overlaps(previous.Keys))
        {
            throw new ModelingException(
                $"The fit to start from has none of this model's parameters. It has {Wording.List(previous.Keys, 6)}.");
        }
    }
}
