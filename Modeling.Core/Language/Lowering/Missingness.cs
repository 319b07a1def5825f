namespace Modeling;

/// <summary>Finds where missing cells reach, as conditions in the core. Null means nowhere.</summary>
/// <param name="lowering">Gives the conditions of branches, and the members of sums.</param>
/// <param name="dropsRows">True when sums over rows will leave out incomplete rows, so that nothing missing passes through them.</param>
/// <param name="ignored">Aliases of rows through which nothing counts as missing.</param>
internal sealed class Missingness(Lowering lowering, bool dropsRows, params Axis[] ignored)
{
    private readonly Dictionary<Tensor, Node?> known = [];

    /// <summary>What a tensor must hold for anything in it to be missing.</summary>
    private readonly Holds causes = Holds.Gaps | Holds.Groups | (lowering.Scope.HasMissingParameters ? Holds.Parameter : Holds.Nothing);

    public Lowering Lowering => lowering;

    public bool DropsRows => dropsRows;

    public Axis[] Ignored => ignored;

    public Node? Of(Tensor root)
    {
        foreach (var tensor in Graph.Order([root], tensor => !known.ContainsKey(tensor) && IsOwnSuspect(tensor)))
            known[tensor] = tensor.Missing(Array.ConvertAll(tensor.Operands, Known), this);
        return Known(root);
    }

    /// <summary>For each dataset, the rows at which a missing cell reaches some roots, or a sum over rows.</summary>
    /// <param name="roots">The tensors that must be complete.</param>
    /// <param name="summed">The tensors whose sums must be.</param>
    public Dictionary<Axis, Node> IncompleteRows(Tensor[] roots, Tensor[] summed)
    {
        var incomplete = new Dictionary<Axis, Node>();
        foreach (var sum in Graph.Order(summed, IsOwnSuspect).OfType<Reduction>().Where(sum => sum.Extent.Rows is not null))
            Blame(incomplete, sum.Operands, sum.Extent.Over, Index.GapsOf(sum.Extent.Indexes));
        foreach (var root in roots)
            Blame(incomplete, [root], root.Shape, gaps: null);
        return incomplete;
    }

    /// <summary>Where the operands of a sum over rows are still missing, once the incomplete rows among those summed have left.</summary>
    public Node? AfterDropping(Reduction sum, Node missing)
    {
        var rows = sum.Extent.Rows!;
        var outer = Array.FindAll(sum.Shape.Without(sum.Extent.Over), axis => axis.Original == rows.Original);
        Node? Ignoring(Axis[] aliases) =>
            sum.Operands.Select(new Missingness(lowering, dropsRows, [.. ignored, .. aliases]).Of).Aggregate(Algebra.Either);

        // Only in a sum over pairs can a cell of the outer row be at fault.
        if (outer.Length == 0)
            return null;
        if (rows != rows.Original)
            return Ignoring([rows]);
        return Ignoring(outer) is { } own ? missing & !Algebra.Any(own, own.Shape.Without([rows]))! : missing;
    }

    /// <summary>
    /// Marks the rows that make some tensors missing. Among pairs of rows, one bad row spoils a pair with every other. So the rows
    /// themselves are judged first, with their aliases ignored, and then each alias on the pairs that are left.
    /// </summary>
    private void Blame(Dictionary<Axis, Node> incomplete, Tensor[] tensors, Axis[] over, Node? gaps)
    {
        if (Array.Find(over, axis => axis.Kind == AxisKind.Rows)?.Original is not { } dataset)
            return;
        Axis[] sides = [.. Shapes.Of([.. over, .. tensors.SelectMany(tensor => tensor.Shape)]).Where(axis => axis.Original == dataset)];
        var left = sides.Length == 1 ? null : sides.Select(lowering.Scope.Kept).Aggregate(Algebra.Both);
        for (var at = 0; at < sides.Length; at++)
        {
            var judge = at == sides.Length - 1 ? this : new(lowering, dropsRows, sides[(at + 1)..]);
            if (tensors.Select(judge.Of).Aggregate(gaps, Algebra.Either) is not { } missing)
                continue;
            missing = Algebra.Both(left, missing)!;
            var bad = Algebra.Any(missing, missing.Shape.Without([sides[at]]))!;
            if (over.Has(sides[at]))
                incomplete[dataset] = Algebra.Either(incomplete.GetValueOrDefault(dataset), Gather.Rename(bad, [sides[at]], [dataset]))!;
            left = Algebra.Both(left, !bad);
        }
    }

    private bool IsOwnSuspect(Tensor tensor) => (tensor.Holds & causes) != 0 && lowering.Scope.HolderOf(tensor) is null;

    private Node? Known(Tensor tensor)
    {
        if ((tensor.Holds & causes) == 0)
            return null;
        if (known.TryGetValue(tensor, out var missing))
            return missing;
        var owner = lowering.OwnerOf(tensor);
        return known[tensor] = (dropsRows ? owner.MissingInSample : owner.MissingCells).Of(tensor);
    }
}
