namespace Modeling;

/// <summary>Reads a tensor at other positions of its axes. It is missing at a gap, and where a row reads an emptied group.</summary>
internal abstract class Lookup : Tensor
{
    private protected Lookup(Tensor x, Index[] indexes)
        : base(
            Index.ShapeAfter(Index.Effective(indexes, x.Shape), x.Shape),
            [x],
            Array.Exists(indexes, index => index.HasGaps) ? Holds.Gaps : Holds.Nothing) => Indexes = Index.Effective(indexes, x.Shape);

    public Index[] Indexes { get; }

    internal sealed override Axis[] Couples => Index.TargetsOf(Indexes);

    internal sealed override object[] Identity => ["lookup", .. Indexes];

    internal sealed override bool IsInfix => false;

    internal sealed override Node Lower(Node[] operands, Lowering lowering) => Gather.Of(operands[0], Indexes);

    internal sealed override Node? Missing(Node?[] operands, Missingness missingness)
    {
        if (Array.Exists(Indexes, index => index.Shape.Overlaps(missingness.Ignored)))
            return null;
        var missing = operands[0];
        foreach (var index in Indexes.Where(index => index.Shape is [{ Kind: AxisKind.Rows }]))
        {
            if (missingness.Lowering.GroupsLeft(Operands, index.Target) is { } left)
                missing = Algebra.Either(missing, !left);
        }
        return Algebra.Either(Index.GapsOf(Indexes), missing is null ? null : Gather.Of(missing, Indexes));
    }
}

/// <summary>The elements at one position of an axis.</summary>
internal sealed class Slice(Tensor x, Axis along, int position) : Lookup(x, [Index.Constant(position, along)])
{
    public Axis Along => along;

    public int Position => position;

    internal override string Print(Printed[] operands) => $"{operands[0].Tight}[{along.Describe(position)}]";
}

/// <summary>The elements at each row's levels.</summary>
internal sealed class FactorLookup(Tensor x, Factor[] factors) : Lookup(x, Array.ConvertAll(factors, factor => factor.Index))
{
    public Factor[] Factors => factors;

    internal override string Print(Printed[] operands) => $"{operands[0].Tight}[{string.Join<Factor>(", ", factors)}]";
}

/// <summary>The same elements along aliases.</summary>
internal sealed class Renaming(Tensor x, Axis[] from, Axis[] to) : Lookup(x, Index.Renaming(from, to))
{
    internal override string Print(Printed[] operands) =>
        Printed.Call("Rename", operands, [.. from.Zip(to, (old, alias) => $"{old} to {alias}")]);
}

/// <summary>The element of an earlier row. It reads all the dataset's rows, whatever the sample.</summary>
internal sealed class Lag(Tensor x, Time time, double by) : Lookup(x, [time.Earlier(by)])
{
    public Time Time => time;

    /// <summary>How many periods back; negative for a lead.</summary>
    public double By => by;

    /// <summary>The lags in some expressions, and in the columns that were computed for them.</summary>
    public static IEnumerable<Lag> In(IEnumerable<Tensor> roots)
    {
        var seen = new HashSet<Tensor>();
        for (Tensor[] next = [.. roots]; next.Length > 0;)
        {
            var tensors = Graph.Order(next, tensor => !seen.Contains(tensor));
            seen.UnionWith(tensors);
            foreach (var lag in tensors.OfType<Lag>())
                yield return lag;
            next = [.. tensors.OfType<Column>().Select(column => column.Definition?.Formula).OfType<Tensor>()];
        }
    }

    internal override string Print(Printed[] operands)
    {
        string[] units = time.Within is null ? [] : [$"within: {time.Within}"];
        return Printed.Call("Lag", operands, [time.Name, .. units, $"by: {Axis.LabelOf(by)}"]);
    }
}

/// <summary>Several lags side by side, along an axis of their own. The table gives the row that each reads.</summary>
internal sealed class LagTable(Tensor x, Time time, Index table) : Lookup(x, [table])
{
    internal override string Print(Printed[] operands) => Printed.Call("Lags", operands, time.ToString());
}
