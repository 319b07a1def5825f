namespace Modeling;

/// <summary>
/// Lays the free elements of some parameters out as one vector, and gives the parameters their values from such a vector.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly Dictionary<Parameter, (Index Positions, double[] Values)> parts = [];

    /// <param name="parameters">The parameters, in the order of the vector.</param>
    /// <param name="adjust">Changes an element's start, or fixes it.</param>
    public ParameterSpace(IReadOnlyList<Parameter> parameters, Func<Parameter, ParameterElement, ParameterElement>? adjust = null)
    {
        if (parameters.CountBy(parameter => parameter.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
        {
            throw new ModelingException(
                $"Two different parameters are named '{repeated}'. Note that WithFixed, WithStart and WithTied each give a new parameter.");
        }
        Parameters = [.. parameters];
        var elements =
            Array.ConvertAll(Parameters, p => adjust is null ? p.Elements : Array.ConvertAll(p.Elements, e => adjust(p, e).Validate()));
        All = [.. elements.SelectMany(own => own).DistinctBy(element => element.Name)];
        Free = Array.FindAll(All, element => !element.IsFixed);
        Axis = Axis.Hidden("parameter", Math.Max(Free.Length, 1));

        var positions = Free.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        foreach (var (parameter, declared) in Parameters.Zip(elements))
        {
            var own = Shapes.Rearrange(declared, parameter.Layout, parameter.Shape);
            var index = new Index(parameter.Shape, Array.ConvertAll(own, element => positions.GetValueOrDefault(element.Name, -1)), Axis);
            parts[parameter] = (index, Array.ConvertAll(own, element => element.Value));
        }
    }

    public Parameter[] Parameters { get; }

    /// <summary>Every distinct element, free or fixed.</summary>
    public ParameterElement[] All { get; }

    public ParameterElement[] Free { get; }

    public int Count => Free.Length;

    public Axis Axis { get; }

    public double[] Start => Array.ConvertAll(Free, element => element.Value);

    /// <summary>The parameters that have a free element, each with its elements' places in the vector (-1 where fixed).</summary>
    public IEnumerable<(Tensor Variable, Index Positions)> Coordinates =>
        Parameters.Where(p => parts[p].Positions.Values.AsSpan().ContainsAnyExcept(-1)).Select(p => ((Tensor)p, parts[p].Positions));

    /// <summary>The values of <see cref="Parameters"/> at a point.</summary>
    public double[][] Bind(IReadOnlyList<double> point)
    {
        if (point.Count != Count)
            throw new ModelingException(
                $"The point has {point.Count} values, but there are {Count} free parameters: {Wording.List(Free.Select(e => e.Name))}.");
        var bound = new double[Parameters.Length][];
        for (var p = 0; p < bound.Length; p++)
        {
            var (index, held) = parts[Parameters[p]];
            bound[p] = new double[held.Length];
            for (var i = 0; i < held.Length; i++)
                bound[p][i] = index.Values[i] < 0 ? held[i] : point[index.Values[i]];
        }
        return bound;
    }
}
