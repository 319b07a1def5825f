namespace Modeling;

/// <summary>
/// Lays the free elements of some parameters out as one vector, and gives the parameters their values from such a vector.
/// </summary>
internal sealed class ParameterSpace
{
    /// <summary>For each parameter, its elements' places in the vector (-1 where fixed), and their values.</summary>
    private readonly (Index Positions, double[] Values)[] parts;

    private Followers? followers;

    /// <param name="parameters">The parameters, in the order of the vector. Free elements of one name share a place.</param>
    /// <param name="adjust">Changes an element's start, or fixes it.</param>
    public ParameterSpace(IReadOnlyList<Parameter> parameters, Func<Parameter, ParameterElement, ParameterElement>? adjust = null)
    {
        Parameters = [.. parameters];
        var elements = Array.ConvertAll(
            Parameters, owner => adjust is null ? owner.Elements : Array.ConvertAll(owner.Elements, element => adjust(owner, element)));
        All = [.. elements.SelectMany(own => own).DistinctBy(element => (element.Name, element.IsFixed))];
        Free = Array.FindAll(All, element => !element.IsFixed);

        var axis = Axis.Hidden("parameter", Math.Max(Free.Length, 1));
        var places = Free.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        parts = [.. Parameters.Zip(elements, (parameter, declared) =>
        {
            var own = Shapes.Rearrange(declared, parameter.Declared, parameter.Shape);
            var positions = Array.ConvertAll(own, element => element.IsFixed ? -1 : places[element.Name]);
            return (new Index(parameter.Shape, positions, axis), Array.ConvertAll(own, element => element.Value));
        })];
    }

    public Parameter[] Parameters { get; }

    /// <summary>What stands for the parameters in the core, and then any inputs that follow from them.</summary>
    public Node[] Inputs => [.. Parameters.Select(parameter => parameter.Input), .. followers?.Inputs ?? []];

    /// <summary>Every distinct element, free or fixed.</summary>
    public ParameterElement[] All { get; }

    public ParameterElement[] Free { get; }

    public int Count => Free.Length;

    public double[] Start => Array.ConvertAll(Free, element => element.Value);

    /// <summary>The parameters that have a free element, each with its elements' places in the vector.</summary>
    public Coordinates Coordinates => field ??= new(
        [.. Inputs.Zip(parts, (input, part) => (input, part.Positions)).Where(part => !part.Positions.IsAllGaps)],
        Count);

    /// <summary>The parameters that some nodes read, in the order of their declaration.</summary>
    public static Parameter[] ParametersOf(params ReadOnlySpan<Node> roots) =>
    [
        .. Graph.Order(roots, node => !node.IsDataOnly).OfType<ParameterInput>()
            .Select(input => input.Parameter).OrderBy(parameter => parameter.Order),
    ];

    /// <summary>Gives the parameters back, unless two of them share a name.</summary>
    public static Parameter[] Distinct(Parameter[] parameters) =>
        parameters.CountBy(parameter => parameter.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated
            ? throw new ModelingException(
                $"Two different parameters are named '{repeated}'. Note that WithFixed, WithStart and WithTied each give a new parameter.")
            : parameters;

    /// <summary>A node with numbers in place of its parameters, all of whose elements must be fixed.</summary>
    public static Node WithFixedValues(Node x)
    {
        if (x.IsDataOnly)
            return x;
        var space = new ParameterSpace(Distinct(ParametersOf(x)));
        return space.Count == 0 ? space.AtStart(x) : throw new ModelingException(
            $"The expression depends on {Wording.List(space.Free.Select(element => element.Name), 4)}, so it has no value yet. " +
            "Use fit.Evaluate for its value at the estimates, or Compile.Vector for any point.");
    }

    /// <summary>A node with the starting and fixed values in place of these parameters.</summary>
    public Node AtStart(Node x)
    {
        var values = Parameters.Zip(Bind(Start), Node (parameter, own) => new Data(parameter.Name, parameter.Shape, own));
        return Graph.Rewrite([x], node => !node.IsDataOnly, node => node, Inputs.Zip(values).ToDictionary())[0];
    }

    /// <summary>The same space with other followers, or with none.</summary>
    public ParameterSpace With(Followers? others)
    {
        var copy = (ParameterSpace)MemberwiseClone();
        copy.followers = others;
        return copy;
    }

    /// <summary>The values of <see cref="Inputs"/> at a point.</summary>
    public double[][] Bind(IReadOnlyList<double> point)
    {
        var values = ValuesAt(point);
        return followers is null ? values : [.. values, .. followers.ValuesAt(values)];
    }

    /// <summary>The values of <see cref="Parameters"/> at a point.</summary>
    public double[][] ValuesAt(IReadOnlyList<double> point)
    {
        if (point.Count != Count)
        {
            throw new ModelingException(
                $"The point has {point.Count} values, but there are {Count} free parameters: {Wording.List(Free.Select(e => e.Name))}.");
        }
        var bound = new double[parts.Length][];
        for (var p = 0; p < bound.Length; p++)
        {
            var (index, held) = parts[p];
            bound[p] = new double[held.Length];
            for (var i = 0; i < held.Length; i++)
                bound[p][i] = index.Values[i] < 0 ? held[i] : point[index.Values[i]];
        }
        return bound;
    }
}

/// <summary>Inputs whose values follow from those of the parameters, as effects that are solved out do.</summary>
internal sealed record Followers(Node[] Inputs, Func<double[][], double[][]> ValuesAt);
