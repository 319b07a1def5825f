using static Modeling.Functions;

namespace Modeling;

/// <summary>Leaves rows out of expressions. Each dataset has one mask, which every sum over its rows obeys.</summary>
internal static class RowMasks
{
    /// <summary>
    /// For each dataset, where a missing cell reaches a root or a sum over its rows. Datasets with no such cell are absent.
    /// </summary>
    public static Dictionary<Axis, Tensor> Incomplete(Tensor[] roots, Missingness missingness)
    {
        var incomplete = new Dictionary<Axis, Tensor>();
        foreach (var reduce in Graph.Order(roots, node => node.Traits.HasFlag(Traits.Gaps)).OfType<Reduce>())
            Add(reduce.Over, Missingness.Either(missingness.Of(reduce.Operands[0]), Missingness.GapsOf(reduce.By)));
        foreach (var root in roots)
            Add(root.Shape, missingness.Of(root));
        return incomplete;

        void Add(Axis[] axes, Tensor? missing)
        {
            if (missing is null || Array.Find(axes, axis => axis.Kind == AxisKind.Rows) is not { } rows)
                return;
            var own = Gather.Rename(Missingness.Any(missing, missing.Shape.Without([rows]))!, [rows], [rows.Original]);
            incomplete[rows.Original] = Missingness.Either(incomplete.GetValueOrDefault(rows.Original), own)!;
        }
    }

    /// <summary>The same expressions, with every sum or maximum over a dataset's rows taken over those that it keeps.</summary>
    public static Tensor[] Restrict(Tensor[] roots, IReadOnlyDictionary<Axis, Tensor> kept) => kept.Count == 0
        ? roots
        : Graph.Rewrite(roots, _ => true, node => node is Reduce reduce ? Restrict(reduce, kept) : node);

    private static Tensor Restrict(Reduce reduce, IReadOnlyDictionary<Axis, Tensor> kept) => reduce.With(
    [
        reduce.Over.Where(axis => kept.ContainsKey(axis.Original)).Aggregate(reduce.Operands[0], (x, rows) =>
            Where(Gather.Rename(kept[rows.Original], [rows.Original], [rows]), x, reduce.IsMax ? double.NegativeInfinity : 0)),
    ]);
}
