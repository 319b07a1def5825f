using static Modeling.Functions;

namespace Modeling;

/// <summary>Finds where missing cells reach, as data-only conditions. Null means nowhere.</summary>
/// <param name="dropsRows">True when sums over rows will leave out incomplete rows, so that nothing missing passes through them.</param>
internal sealed class Missingness(bool dropsRows = false)
{
    private readonly Dictionary<Tensor, Tensor?> known = [];

    public static Tensor? Either(Tensor? a, Tensor? b) => a is null ? b : b is null || ReferenceEquals(a, b) ? a : a | b;

    public static Tensor? GapsOf(IEnumerable<Index> indexes) =>
        indexes.Where(index => index.HasGaps).Select(Tensor? (index) => index.AsTensor < 0).Aggregate((Tensor?)null, Either);

    public static Tensor? Any(Tensor? missing, Axis[] over) =>
        missing is null || !missing.Shape.Overlaps(over) ? missing : Reduce.Sum(missing, over.Within(missing.Shape)) > 0;

    public Tensor? Of(Tensor root)
    {
        foreach (var node in Graph.Order([root], node => node.Traits.HasFlag(Traits.Gaps) && !known.ContainsKey(node)))
            known[node] = Rule(node, Array.ConvertAll(node.Operands, known.GetValueOrDefault));
        return known.GetValueOrDefault(root);
    }

    private Tensor? Rule(Tensor node, Tensor?[] missing) => node switch
    {
        Data or Constant => Primitives.IsNaN.Of(node),
        Elementwise { Code: OpCode.IsNaN } => null,
        Elementwise { Code: OpCode.Select, Operands: [{ IsDataOnly: true } condition, _, _] } =>
            Where(Primitives.IsNaN.Of(condition), missing[0] ?? 0, Where(condition, missing[1] ?? 0, missing[2] ?? 0)),
        Elementwise { Code: OpCode.And } => Either(UnlessFalse(missing[0], node.Operands[1]), UnlessFalse(missing[1], node.Operands[0])),
        Gather gather => Either(GapsOf(gather.Indexes), missing[0] is { } inner ? Gather.Of(inner, gather.Indexes) : null),
        Reduce reduce when dropsRows && Array.Exists(reduce.Over, axis => axis.Kind == AxisKind.Rows) => null,
        Reduce reduce => missing[0] is { } inner ? Reduce.Sum(inner, reduce.Over, reduce.By) > 0 : null,
        Stack stack => new Stack(stack.Along, Array.ConvertAll(missing, part => part ?? 0)),
        _ => missing.Select(part => Any(part, part?.Shape.Without(node.Shape.Without(node.Couples)) ?? [])).Aggregate(Either),
    };

    private static Tensor? UnlessFalse(Tensor? missing, Tensor other) =>
        missing is null || !other.IsDataOnly ? missing : missing & (Primitives.IsNaN.Of(other) | other);
}
