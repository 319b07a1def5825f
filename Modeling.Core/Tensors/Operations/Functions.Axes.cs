namespace Modeling;

public static partial class Functions
{
    /// <summary>The sum over one or more axes.</summary>
    public static Tensor Sum(Tensor x, Axis over, params Axis[] more) => Reduce.Sum(x, Required(x, "Sum", [over, .. more]));

    /// <summary>The sum within each level of a factor: its levels take the place of the rows.</summary>
    public static Tensor Sum(Tensor x, Factor by) => Reduce.Sum(x, Required(x, by), by.Index);

    /// <summary>The mean over one or more axes.</summary>
    public static Tensor Mean(Tensor x, Axis over, params Axis[] more) => Sum(x, over, more) / Reduce.Sum(1, Shapes.Of([over, .. more]));

    /// <summary>The mean within each level of a factor. Index the result with the factor to give each row its group's mean.</summary>
    public static Tensor Mean(Tensor x, Factor by) => Sum(x, by) / Sum(1, by);

    /// <summary>The largest value along an axis. At a tie, the derivative is the mean over the tied elements.</summary>
    public static Tensor Max(Tensor x, Axis over)
    {
        var isLargest = x == Reduce.Max(x, Required(x, "Max", [over]));
        return Sum(Where(isLargest, x, 0), over) / Sum(isLargest, over);
    }

    /// <summary>The smallest value along an axis.</summary>
    public static Tensor Min(Tensor x, Axis over) => -Max(-x, over);

    /// <summary>log(sum of exp(x)) over an axis, without overflow.</summary>
    public static Tensor LogSumExp(Tensor x, Axis over)
    {
        var shift = FiniteOrZero(Reduce.Max(x, Required(x, "LogSumExp", [over])));
        return shift + Log(Sum(Exp(x - shift), over));
    }

    /// <summary>log(sum of exp(x)) within each level of a factor, without overflow.</summary>
    public static Tensor LogSumExp(Tensor x, Factor by)
    {
        var shift = FiniteOrZero(Reduce.Max(x, Required(x, by), by.Index));
        return shift + Log(Sum(Exp(x - Gather.Of(shift, [by.Index])), by));
    }

    /// <summary>exp(x) / (sum of exp(x) over an axis): the logit's choice probabilities.</summary>
    public static Tensor Softmax(Tensor x, Axis over)
    {
        var weight = Exp(x - FiniteOrZero(Reduce.Max(x, Required(x, "Softmax", [over]))));
        return weight * (1 / Sum(weight, over));
    }

    /// <summary>The sum of a * b over the one axis, other than rows, that both have, or over the axis named.</summary>
    public static Tensor Dot(Tensor a, Tensor b, Axis? over = null)
    {
        over ??= Array.FindAll(a.Shape.Within(b.Shape), axis => axis.Kind != AxisKind.Rows) switch
        {
            [var only] => only,
            [] => throw new ModelingException(
                $"Dot needs a shared axis other than rows, but its operands have {a.Shape.Describe()} and {b.Shape.Describe()}. " +
                "To sum over rows, say over: data.Rows."),
            var shared => throw new ModelingException($"The operands of Dot share {shared.Describe()}. Name the one to sum with over:."),
        };
        a.Require(over, "Dot");
        b.Require(over, "Dot");
        return Sum(a * b, over);
    }

    /// <summary>A tensor with one part for each label of a new axis.</summary>
    public static Tensor Stack(Axis along, params Tensor[] parts)
    {
        if (parts.Length != along.Length)
            throw new ModelingException(
                $"Stack needs one part for each of the {along.Length} labels of '{along}', but got {parts.Length}.");
        if (Array.Exists(parts, part => part.Shape.Has(along)))
            throw new ModelingException($"A part of this Stack already has the axis '{along}'. Stack along an alias.");
        return new Stack(along, [.. parts]);
    }

    /// <summary>Named expressions side by side, as <c>data.Columns(...)</c> gives for plain columns.</summary>
    public static Tensor Columns(params (string Name, Tensor Values)[] columns) =>
        Stack(ColumnAxes.Labelled(Array.ConvertAll(columns, column => column.Name)), Array.ConvertAll(columns, column => column.Values));

    private static Tensor FiniteOrZero(Tensor x) => Where(Abs(x) < double.PositiveInfinity, x, 0);

    // A constant may be summed over anything: Sum(1, by: person) counts rows.
    private static Axis[] Required(Tensor x, string what, Axis[] axes)
    {
        foreach (var axis in x is Constant ? [] : axes)
            x.Require(axis, what);
        return Shapes.Of(axes);
    }

    private static Axis[] Required(Tensor x, Factor by) => x.Shape.Has(by.Axis) && by.Axis != by.Over
        ? throw new ModelingException(
            $"A sum by '{by.Name}' makes the axis '{by.Axis}', which the tensor has already. Index it with the factor first.")
        : Required(x, $"A sum by '{by.Name}'", [by.Over]);
}
