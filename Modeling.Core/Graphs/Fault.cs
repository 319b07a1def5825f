namespace Modeling;

/// <summary>One element of a tensor, by its position on each axis.</summary>
internal sealed class Element : Dictionary<Axis, int>
{
    public static Element At(Axis[] shape, int offset)
    {
        var element = new Element();
        foreach (var (axis, position) in shape.Zip(shape.Coordinates(offset)))
            element[axis] = position;
        return element;
    }

    public int OffsetIn(Axis[] shape) => shape.Aggregate(0, (offset, axis) => offset * axis.Length + this[axis]);
}

/// <summary>A value, or a derivative, that is not finite.</summary>
/// <param name="Prefix">Empty for a value, and otherwise such as "the derivative of ".</param>
/// <param name="Result">The NaN or the infinity.</param>
/// <param name="ValueOf">Gives an operand's value there; null if the node only passes on a constant that is not finite.</param>
internal sealed record Fault(string Prefix, double Result, Func<Node, double>? ValueOf)
{
    public string Outcome => Wording.Number(Result);

    public string OfConstant => $"the expression holds the constant {Outcome}";
}
