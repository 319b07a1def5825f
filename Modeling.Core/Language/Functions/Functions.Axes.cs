namespace Modeling;

public static partial class Functions
{
    /// <summary>The sum over one or more axes. Over rows, it takes a fit's rows and weights.</summary>
    public static Tensor Sum(Tensor x, Axis over, params Axis[] more) => new Summation("Sum", [x], Along(x, "Sum", [over, .. more]));

    /// <summary>
    /// The sum within each level of a factor: its levels take the place of the rows. It takes a fit's rows but not its weights, since
    /// the rows count as the parts of one observation. A fit warns where that seems to matter.
    /// </summary>
    public static Tensor Sum(Tensor x, Factor by) => new Summation("Sum", [x], Within(x, by));

    /// <summary>As <see cref="Sum(Tensor, Factor)"/>, but saying whether weights and a bootstrap's draws apply to the rows.</summary>
    public static Tensor Sum(Tensor x, Factor by, GroupRows rows) => new Summation("Sum", [x], Within(x, by, rows));

    /// <summary>The mean over one or more axes. Over rows, it takes a fit's rows and weights.</summary>
    public static Tensor Mean(Tensor x, Axis over, params Axis[] more) => new Average(x, Along(x, "Mean", [over, .. more]));

    /// <summary>The mean within each level of a factor. Index the result with the factor to give each row its group's mean.</summary>
    public static Tensor Mean(Tensor x, Factor by) => new Average(x, Within(x, by));

    /// <summary>The largest value along an axis. At a tie, the derivative is the mean over the tied elements.</summary>
    public static Tensor Max(Tensor x, Axis over) => new Extreme(x, Along(x, "Max", [over]), isLargest: true);

    /// <summary>The smallest value along an axis.</summary>
    public static Tensor Min(Tensor x, Axis over) => new Extreme(x, Along(x, "Min", [over]), isLargest: false);

    /// <summary>log(sum of exp(x)) over an axis, without overflow.</summary>
    public static Tensor LogSumExp(Tensor x, Axis over) => new LogOfSum(x, Along(x, "LogSumExp", [over]));

    /// <summary>
    /// As <see cref="LogSumExp(Tensor, Axis)"/>, over the alternatives at which <paramref name="available"/> is not 0. The others add
    /// nothing, even if x is missing there. With none available, it is negative infinity and its derivative is 0.
    /// </summary>
    public static Tensor LogSumExp(Tensor x, Axis over, Tensor available) => LogSumExp(Offered(x, available), over);

    /// <summary>As <see cref="LogSumExp(Tensor, Axis, Tensor)"/>, within each level of a factor.</summary>
    public static Tensor LogSumExp(Tensor x, Factor by, Tensor available) => LogSumExp(Offered(x, available), by);

    /// <summary>
    /// log(sum of exp(x)) within each level of a factor, without overflow. The rows count as in <see cref="Sum(Tensor, Factor)"/>.
    /// </summary>
    public static Tensor LogSumExp(Tensor x, Factor by) => new LogOfSum(x, Within(x, by));

    /// <summary>As <see cref="LogSumExp(Tensor, Factor)"/>, but saying whether weights and a bootstrap's draws apply to the rows.</summary>
    public static Tensor LogSumExp(Tensor x, Factor by, GroupRows rows) => new LogOfSum(x, Within(x, by, rows));

    /// <summary>exp(x) / (sum of exp(x) over an axis): the logit's choice probabilities.</summary>
    public static Tensor Softmax(Tensor x, Axis over) => new LogitShares(x, Along(x, "Softmax", [over]));

    /// <summary>
    /// As <see cref="Softmax(Tensor, Axis)"/>, among the alternatives at which <paramref name="available"/> is not 0. The others have the
    /// probability 0, even if x is missing there or none is available.
    /// </summary>
    public static Tensor Softmax(Tensor x, Axis over, Tensor available) => Where(available, Softmax(Offered(x, available), over), 0);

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
        return new Summation("Dot", [a, b], new([over]));
    }

    /// <summary>A tensor with one part for each label of a new axis.</summary>
    public static Tensor Stack(Axis along, params Tensor[] parts)
    {
        if (parts.Length != along.Length)
            throw new ModelingException(
                $"Stack needs one part for each of the {along.Length} labels of '{along}', but got {parts.Length}.");
        if (Array.Exists(parts, part => part.Shape.Has(along)))
            throw new ModelingException($"A part of this Stack already has the axis '{along}'. Stack along an alias.");
        return new Stacking(along, [.. parts]);
    }

    /// <summary>Named expressions side by side, as <c>data.Columns(...)</c> gives for plain columns.</summary>
    public static Tensor Columns(params (string Name, Tensor Values)[] columns)
    {
        var parts = Array.ConvertAll(columns, column => column.Values);
        return ColumnAxes.Stack(Array.ConvertAll(columns, column => column.Name), parts);
    }

    private static Tensor Offered(Tensor x, Tensor available) => Where(available, x, double.NegativeInfinity);

    // A number may be summed over anything: Sum(1, by: person) counts rows.
    private static Extent Along(Tensor x, string what, Axis[] axes)
    {
        foreach (var axis in x.IsNumber ? [] : axes)
            x.Require(axis, what);
        return new(Shapes.Of(axes));
    }

    private static Extent Within(Tensor x, Factor by, GroupRows? rows = null)
    {
        if (rows is { } stated && !Enum.IsDefined(stated))
            throw new ModelingException($"The rows of a group are Parts or Observations, not {stated}.");
        if (x.Shape.Has(by.Axis) && by.Axis != by.Over)
        {
            throw new ModelingException(
                $"A sum by '{by.Name}' makes the axis '{by.Axis}', which the tensor has already. Index it with the factor first.");
        }
        return Along(x, $"A sum by '{by.Name}'", [by.Over]) with { By = by, Stated = rows };
    }
}
