using static Modeling.Functions;

namespace Modeling.Models;

/// <summary>Checks and counts that several models make on their data.</summary>
internal static class CheckedColumns
{
    public static Tensor Binary(this Dataset data, string column) => data.Checked(column, value => value is 0 or 1, "0 or 1");

    /// <summary>The condition, with 0 where it is missing.</summary>
    public static Tensor Holds(Tensor condition) => Where(IsMissing(condition), 0, condition);

    /// <summary>The number of elements at which a condition on the data holds, on all ranks if the rows are split.</summary>
    public static int Count(Tensor condition) =>
        (int)condition.Axes.Aggregate(Holds(condition) != 0, (count, axis) => Sum(count, axis)).ToArray()[0];

    /// <summary>The values of x where a condition holds and x is not missing.</summary>
    public static double[] ValuesWhere(Tensor condition, Tensor x) =>
        [.. Where(condition, x, double.NaN).ToArray().Where(value => !double.IsNaN(value))];

    /// <summary>The options with their rows narrowed to those where a condition holds.</summary>
    public static T Within<T>(this T options, Tensor condition)
        where T : FitOptions => (T)((FitOptions)options with { Rows = options.Rows is { } rows ? rows & condition : condition });
}
