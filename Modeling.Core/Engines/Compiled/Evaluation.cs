namespace Modeling;

/// <summary>Computes expressions in data alone, and prepares datasets with them.</summary>
public static class Evaluation
{
    /// <summary>The values of an expression with no free parameter, flattened with rows first and the last axis fastest.</summary>
    public static double[] ToArray(this Tensor x)
    {
        var space = new ParameterSpace(Graph.Parameters(x));
        if (space.Count > 0)
        {
            throw new ModelingException(
                $"The expression depends on {Wording.List(space.Free.Select(element => element.Name), 4)}, so it has no value yet. " +
                "Use fit.Evaluate for its value at the estimates, or Compile.Vector for any point.");
        }
        x = RankTotals.Complete(x, space, Engine.Default);
        using var session = Engine.Default.Open();
        return x.IsDataOnly ? session.Evaluate(x)[0] : session.Compile([.. space.Parameters], x).Run(space.Bind([]))[0];
    }

    /// <summary>The rows where a condition holds. Rows where it is missing are left out.</summary>
    public static Dataset Where(this Dataset data, Tensor condition)
    {
        var holds = ColumnOf(data, condition, "The condition");
        int[] rows = [.. Enumerable.Range(0, data.Rows.Length).Where(row => holds[row] is not (0 or double.NaN))];
        return rows.Length > 0 ? data.Take(rows) : throw new ModelingException($"No row of {data.Name} meets the condition.");
    }

    /// <summary>
    /// The same rows with a computed column, which replaces any of that name. Sums and means within it skip incomplete rows,
    /// so <c>Mean(x, by: group)[group]</c> is the mean of the values that are present.
    /// </summary>
    public static Dataset With(this Dataset data, string name, Tensor values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return data.With(Dataset.Numeric(name, ColumnOf(data, values, $"Column '{name}'")));
    }

    private static double[] ColumnOf(Dataset data, Tensor x, string what)
    {
        if (x.Shape.Any(axis => axis != data.Rows))
            throw new ModelingException($"{what} needs one value for each row of {data.Name}, but it has {x.Shape.Describe()}.");
        x = Elementwise.Broadcast(x, [data.Rows]);

        // Each sum skips the rows that are missing in any sum, so that a mean divides by the right count.
        var missingness = new Missingness(dropsRows: true);
        var incomplete = RowMasks.Incomplete([.. Graph.Order([x]).OfType<Reduce>()], missingness);
        var restricted = RowMasks.Restrict([x], incomplete.ToDictionary(pair => pair.Key, pair => !pair.Value))[0];
        restricted = RankTotals.Complete(restricted, new(Graph.Parameters(x)), Engine.Default);
        var values = restricted.ToArray();
        if (!Array.Exists(values, double.IsNaN))
            return values;

        var excused = Missingness.Either(missingness.Of(x), incomplete.GetValueOrDefault(data.Rows)) ?? 0;
        var space = new ParameterSpace(Graph.Parameters(x));
        using var workspace = new Workspace(Engine.Default, [.. space.Parameters]);
        var fault = new FaultTracer(workspace, space.Bind([]))
            .Explain([Functions.Where(!excused & Primitives.IsNaN.Of(restricted), restricted, 0)]);
        return fault is null
            ? values
            : throw new ModelingException($"{what} cannot be computed: {fault}. To make such rows missing, select double.NaN with Where.");
    }
}
