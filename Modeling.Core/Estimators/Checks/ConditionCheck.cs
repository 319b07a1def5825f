namespace Modeling;

/// <summary>Finds the columns that are conditions although they are not all 0 or 1, such as an outcome with a code for "refused".</summary>
internal static class ConditionCheck
{
    /// <param name="written">Every node of the model.</param>
    /// <param name="terms">Its terms in the core, masked outside the sample.</param>
    public static IEnumerable<Finding> Findings(List<Tensor> written, Node[] terms)
    {
        Tensor[] conditions = [.. written.SelectMany(ConditionsOf)];
        var columns = Graph.Order(conditions, tensor => tensor is Column or Lookup or Stacking).OfType<Column>();
        return [.. columns.DistinctBy(column => column.Cells).Select(column => Of(column.Cells, terms)).OfType<Finding>()];
    }

    private static Tensor[] ConditionsOf(Tensor tensor) => tensor switch
    {
        Choice => [tensor.Operands[0]],
        Logic or Comparison { Name: "!" } => tensor.Operands,
        _ => [],
    };

    private static Finding? Of(Data cells, Node[] terms)
    {
        var rows = cells.IsBinary ? [] : OtherRows(cells, terms);
        var partition = cells.Shape.Partition();
        double[] values = [.. rows.Take(1).Select(row => cells.Values[row])];
        if ((partition is null ? values : [.. partition.Gather(values).SelectMany(own => own)]) is not [var value, ..])
            return null;

        var count = Wording.Count((long)partition.Summed(rows.Length)[0], "row");
        var first = partition is null ? $"first {Wording.Number(value)} at row {rows[0] + 1}" : $"such as {Wording.Number(value)}";
        return new(
            FindingKind.NonBinaryCondition,
            $"The column '{cells.Name}' is a condition, but has values other than 0 and 1 in {count}, {first}. Each counts as true.",
            "If they are codes for a missing answer, leave those rows out. If they are shares, weight the two branches by them. " +
            "If any value but 0 is meant to be true, say so with != 0.")
        { Rows = partition is null ? [.. rows.Select(row => row + 1)] : [] };
    }

    // In the core, "not" is a comparison with 0.
    private static bool Compares(Node node) => node is Elementwise { Operation: LessThan or AtMost }
        or Elementwise { Operation: Equality, Operands: not [_, Constant { Value: 0 }] };

    /// <summary>The rows with another value, among those at which the terms read the column.</summary>
    private static int[] OtherRows(Data cells, Node[] terms)
    {
        // A comparison, such as the one that leaves the codes out, may read every row.
        var copy = new Data(cells.Name, cells.Shape, cells.Values);
        var apart = Graph.Rewrite(terms, _ => true, node => Compares(node) ? Graph.Rebuild(node, new() { [cells] = copy }) : node);
        var read = apart.Select(term => Reverse.Reach(term, Masked.One, [cells])[0]?.Live).Aggregate(Algebra.Either);
        var isOther = Elementwise.Broadcast((read ?? 0) & (cells != 0) & (cells != 1), cells.Shape).OwnValues();
        return [.. Enumerable.Range(0, cells.Shape.Size()).Where(row => isOther[row] == 1)];
    }
}
