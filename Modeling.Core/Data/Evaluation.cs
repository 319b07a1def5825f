namespace Modeling;

/// <summary>Computes expressions in data alone, and prepares datasets with them.</summary>
public static class Evaluation
{
    /// <summary>The values of an expression with no free parameter, flattened with rows first and the last axis fastest.</summary>
    public static double[] ToArray(this Tensor x)
    {
        StepMisfit.RequireFit(x);
        return x.Flatten(ParameterSpace.WithFixedValues(Lowering.Whole(x)).ToArray());
    }

    /// <summary>The rows where a condition holds. Rows where it is missing are left out.</summary>
    public static Dataset Where(this Dataset data, Tensor condition)
    {
        var holds = ColumnOf(data, condition, "The condition").Values;
        int[] rows = [.. Enumerable.Range(0, data.Rows.Length).Where(row => holds[row] is not (0 or double.NaN))];
        return rows.Length > 0
            ? data.Take(rows)
            : throw new ModelingException($"No row of {data.Name} meets the condition.{StepMisfit.Explain([condition])}");
    }

    /// <summary>
    /// The same rows with a computed column, which replaces any of that name. Sums and means within it skip incomplete rows,
    /// so <c>Mean(x, by: group)[group]</c> is the mean of the values that are present. A derivative in a column follows it into this one.
    /// </summary>
    public static Dataset With(this Dataset data, string name, Tensor values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var (cells, scope) = ColumnOf(data, values, $"Column '{name}'");
        return data.With(Dataset.Numeric(name, cells) with { Definition = new(values, scope) });
    }

    private static (double[] Values, Scope Scope) ColumnOf(Dataset data, Tensor x, string what)
    {
        if (x.Shape.Any(axis => axis != data.Rows))
            throw new ModelingException($"{what} needs one value for each row of {data.Name}, but it has {x.Shape.Describe()}.");
        var computed = new CompleteRows(x, masks => new RowScope(masks));
        return (computed.ValuesOver([data.Rows], what, ParameterSpace.WithFixedValues), computed.Scope);
    }
}
