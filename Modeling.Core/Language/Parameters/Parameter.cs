namespace Modeling;

/// <summary>
/// An unknown to estimate: one number, or one for each element of its axes, named like <c>theta[skill=2,education=1]</c>.
/// It is immutable: the <c>With</c> methods give a new parameter, so call them before writing the model.
/// </summary>
/// <remarks>
/// A <c>where</c> argument picks elements by parts of their names: "skill=1", "skill=1,job=3", or "age" on an axis of columns.
/// </remarks>
public sealed class Parameter : Tensor
{
    /// <summary>An element is an object with a name of its own.</summary>
    private const int BytesForElement = 120;

    private static long created;

    /// <summary>A single number. It starts at 0, or inside its constraint, unless told otherwise.</summary>
    public Parameter(string name, double? start = null, Constraint? constraint = null)
        : this(name, [], start, constraint)
    {
    }

    /// <summary>One number for each label of an axis.</summary>
    public Parameter(string name, Axis axis, double? start = null, Constraint? constraint = null)
        : this(name, [axis], start, constraint)
    {
    }

    /// <summary>One number for each combination of labels, listed with the last axis running fastest.</summary>
    public Parameter(string name, Axis[] axes, double? start = null, Constraint? constraint = null)
        : this(name, [.. axes], Fresh(name, axes, start, constraint ?? Constraint.None), Interlocked.Increment(ref created))
    {
    }

    private Parameter(string name, Axis[] layout, ParameterElement[] elements, long order)
        : base(Shapes.Of(layout), [], Holds.Parameter)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (Shape.Length < layout.Length)
            throw new ModelingException($"Parameter '{name}' has an axis twice. Use an alias for its second appearance.");
        foreach (var element in elements)
            element.Validate();
        (Name, Declared, Elements, Order) = (name, layout, elements, order);
        Input = new(this);
    }

    /// <summary>The name, without labels.</summary>
    public string Name { get; }

    /// <summary>The axes as declared: the order of <see cref="Elements"/>.</summary>
    internal Axis[] Declared { get; }

    /// <summary>Tied elements are equal, name included.</summary>
    internal ParameterElement[] Elements { get; }

    internal long Order { get; }

    /// <summary>What stands for the parameter in the core.</summary>
    internal ParameterInput Input { get; }

    internal override Axis[] Couples => [];

    internal override object[] Identity => ["parameter", this];

    internal override bool IsInfix => false;

    /// <summary>Starts from these values, one for each element.</summary>
    public Parameter WithStart(IReadOnlyList<double> values) => values.Count == Elements.Length
        ? Changed(null, (element, at) => element.IsFixed ? element : element with { Value = values[at] })
        : throw new ModelingException($"Parameter '{Name}' has {Elements.Length} elements, but {values.Count} starting values were given.");

    /// <summary>Starts the elements picked, or all, from a value.</summary>
    public Parameter WithStart(double value, string? where = null) =>
        Changed(where, (element, _) => element.IsFixed ? element : element with { Value = value });

    /// <summary>Holds the elements picked, or all, at a value.</summary>
    public Parameter WithFixed(double value, string? where = null) =>
        Changed(where, (element, _) => element with { Value = value, IsFixed = true });

    /// <summary>Constrains the elements picked, or all. Their starting values must satisfy the constraint.</summary>
    public Parameter WithConstraint(Constraint constraint, string? where = null) =>
        Changed(where, (element, _) => element with { Constraint = constraint });

    /// <summary>Makes the elements picked, or all, equal along an axis. Their common name drops that axis.</summary>
    public Parameter WithTied(Axis along, string? where = null)
    {
        Require(along, $"Tying '{Name}'");
        var bit = 1L << Array.IndexOf(Declared, along);
        return Changed(where, (element, _) => Renamed(element with { TiedAxes = element.TiedAxes | bit }));
    }

    /// <summary>Makes the elements picked equal, under the name of the first.</summary>
    public Parameter WithTied(params string[] where)
    {
        HashSet<string> picked = [.. where.SelectMany(Pick).Select(at => Elements[at].Name)];
        var first = Array.Find(Elements, element => picked.Contains(element.Name));
        return Changed(null, (element, _) => picked.Contains(element.Name) ? first! : element);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal override string Print(Printed[] operands) => Name;

    internal override Node Lower(Node[] operands, Lowering lowering) => Input;

    internal override Node? Missing(Node?[] operands, Missingness missingness) => missingness.Lowering.Scope.MissingIn(this);

    /// <summary>One number for each element, laid out as the core has them.</summary>
    internal double[] Map(Func<ParameterElement, double> value) => Shapes.Rearrange([.. Elements.Select(value)], Declared, Shape);

    private static ParameterElement[] Fresh(string name, Axis[] axes, double? start, Constraint constraint) =>
        [.. Enumerable.Range(0, axes.Size($"Parameter '{name}'", BytesForElement))
            .Select(at => new ParameterElement(axes.NameAt(name, at), start ?? constraint.DefaultStart, constraint) { Offset = at })];

    /// <summary>True when the text lists some of the parts, with commas between them. A part may hold commas of its own.</summary>
    private static bool Lists(ReadOnlySpan<char> text, string[] parts)
    {
        text = text.TrimStart();
        foreach (var part in parts)
        {
            if (!text.StartsWith(part, StringComparison.Ordinal))
                continue;
            var rest = text[part.Length..].TrimStart();
            if (rest.IsEmpty || (rest[0] == ',' && Lists(rest[1..], parts)))
                return true;
        }
        return false;
    }

    /// <summary>An element under the name that leaves out the axes along which it is tied.</summary>
    private ParameterElement Renamed(ParameterElement element)
    {
        var labels = Declared.Zip(Declared.Coordinates(element.Offset), (axis, at) => axis.Describe(at));
        string[] kept = [.. labels.Where((_, axis) => (element.TiedAxes & (1L << axis)) == 0)];
        return element with { Name = kept.Length == 0 ? Name : $"{Name}[{string.Join(',', kept)}]" };
    }

    private Parameter Changed(string? where, Func<ParameterElement, int, ParameterElement> change)
    {
        ParameterElement[] elements = [.. Elements];
        var byName = new Dictionary<string, ParameterElement>();
        foreach (var at in Pick(where))
        {
            elements[at] = change(elements[at], at);
            byName.TryAdd(elements[at].Name, elements[at]);
        }
        return new(Name, Declared, Array.ConvertAll(elements, element => byName.GetValueOrDefault(element.Name, element)), Order);
    }

    private int[] Pick(string? where)
    {
        string[] PartsOf(int element) =>
            [.. Declared.Zip(Declared.Coordinates(element), (axis, at) => axis.PartsAt(at)).SelectMany(own => own)];
        int[] picked = [.. Enumerable.Range(0, Elements.Length).Where(at => where is null || Lists(where, PartsOf(at)))];

        // Spaces around a part do not count, unless they tell two labels apart.
        if (Array.FindAll(picked, at => where is not null && PartsOf(at).Contains(where)) is { Length: > 0 } exact)
            return exact;
        return picked.Length > 0 || where is null
            ? picked
            : throw new ModelingException(
                $"No element of '{Name}' matches '{where}'. They are {Wording.List(Elements.Select(e => e.Name), 4)}.");
    }
}

/// <summary>A parameter in the core.</summary>
internal sealed class ParameterInput(Parameter parameter) : Variable(parameter.Name, parameter.Shape)
{
    public Parameter Parameter => parameter;
}

/// <summary>One number of a parameter, with its starting or fixed value.</summary>
internal sealed record ParameterElement(string Name, double Value, Constraint Constraint, bool IsFixed = false)
{
    /// <summary>The place, among the parameter's elements, of the one that it takes its name from.</summary>
    public int Offset { get; init; }

    /// <summary>A bit for each declared axis along which it is tied.</summary>
    public long TiedAxes { get; init; }

    public ParameterElement Validate() => (IsFixed ? double.IsFinite(Value) : Constraint.Allows(Value))
        ? this
        : throw new ModelingException(
            $"Parameter '{Name}' cannot {(IsFixed ? "be fixed" : "start")} at {Wording.Number(Value)}: it must lie in {Constraint}.");
}
