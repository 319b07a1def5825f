namespace Modeling;

/// <summary>Turns columns into factors.</summary>
internal static partial class Levels
{
    public static Factor Of(string name, TableColumn column, Axis rows)
    {
        var cells = new ArraySegment<double>(column.Values, 0, rows.Length);
        var isText = column.WhyNotNumeric is not null;
        if ((column.WhyUnavailable ?? column.WhyNotLevels) is { } doubt)
            throw new ModelingException(doubt);
        var distinct = cells.Where(cell => !double.IsNaN(cell)).Distinct();
        double[] codes = [.. isText ? distinct.OrderBy(code => column.Labels![code], StringComparer.Ordinal) : distinct.Order()];
        if (codes.Length == 0 && rows.Partition is null)
            throw new ModelingException($"Column '{name}' of {rows.Source?.Name} has no values, so it has no levels.");

        var labels = Array.ConvertAll(codes, code => column.Labels?.GetValueOrDefault(code) ?? Axis.LabelOf(code));
        if (labels.Distinct().Count() < labels.Length)
            labels = Array.ConvertAll(codes, Axis.LabelOf);
        var axis = new Axis(
            name, codes.Length, AxisKind.Levels, labels)
        { Numbers = isText ? null : codes, Partition = column.DividesRows ? rows.Partition : null };
        var positions = codes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var factor = new Factor(name, new Index([rows], [.. cells.Select(cell => positions.GetValueOrDefault(cell, -1))], axis));
        return rows.Partition is { } partition && !column.DividesRows ? Common(factor, partition) : factor;
    }

    /// <summary>The same factor on another axis, matched by label, or else by the number behind a label.</summary>
    public static Factor Onto(Factor factor, Axis levels)
    {
        int[] positions = [.. factor.Axis.Labels.Select((label, at) => levels.Find(label) is >= 0 and var found ? found
            : factor.Axis.Numbers is { } numbers && levels.Find(Axis.LabelOf(numbers[at])) is >= 0 and var coded ? coded
            : throw new ModelingException(
                $"Column '{factor.Name}' of {factor.Over.Source?.Name} has the value {label}, which is not among the labels of " +
                $"axis '{levels}': {Wording.List(levels.Labels)}."))];
        return new(factor.Name, new Index([factor.Axis], positions, levels).Through([factor.Index]));
    }
}
