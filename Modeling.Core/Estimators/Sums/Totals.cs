namespace Modeling;

/// <summary>Finds the observations of an objective that has been summed to one number.</summary>
internal static class Totals
{
    /// <summary>The terms of a plain Sum over one axis, or else the expression itself.</summary>
    public static Tensor TermsOf(Tensor objective) =>
        objective is Summation { Shape: [], Operands: [var terms], Extent.Over: [{ Kind: not AxisKind.Nodes } over] }
        && terms.Shape.Has(over)
            ? terms
            : objective;

    /// <summary>The rows, or the groups of rows, that its outermost sums run over. With none, it has one set of no axes.</summary>
    public static Axis[][] UnitsOf(Tensor total, SampledModel[] earlier)
    {
        static IEnumerable<Axis> Observed(Tensor tensor) => tensor is Reduction sum
            ? sum.Extent.Over.Select(axis => axis.Original)
                .Where(axis => axis.Kind == AxisKind.Rows || UnitLinks.RowsInto(axis, sum.Operands).Any())
            : [];
        bool IsOwn(Tensor tensor) => tensor is not MissingTest && !Array.Exists(earlier, model => model.Holds(tensor));
        var above = Graph.Order([total], tensor => IsOwn(tensor) && !Observed(tensor).Any());
        var outermost = above.SelectMany(tensor => tensor.Operands).Append(total).Where(IsOwn);
        Axis[] axes = [.. outermost.SelectMany(Observed).Distinct()];

        // Rows that make up groups are no observations of their own.
        var links = Array.ConvertAll(axes, axis => new UnitLinks([axis], Reduction.In(total)));
        bool IsWithinAnother(Axis axis, int at) => links.Where((other, i) => i != at && other.Reaches(axis, out _)).Any();
        Axis[][] units = [.. axes.Where((axis, at) => !IsWithinAnother(axis, at)).Select(axis => new[] { axis })];

        // Crossed groups have no observations in common but their rows.
        var datasets = units.SelectMany(own => links[Array.IndexOf(axes, own[0])].Datasets.Distinct()).ToArray();
        if (datasets.Distinct().Count() < datasets.Length)
            units = [.. datasets.Distinct().Select(rows => new[] { rows })];
        return units.Length == 0 ? [[]] : units;
    }
}
