namespace Modeling;

/// <summary>
/// Combines the elements along some axes, all together or within groups. It stays a node of its own until a sample says which elements
/// it reads, and with what weights.
/// </summary>
internal abstract class Reduction : Tensor
{
    private readonly string name;
    private readonly bool keepsAxes;

    private protected Reduction(string name, Tensor[] operands, Extent extent, bool keepsAxes = false)
        : base(keepsAxes ? ShapeOf(operands).Union(extent.Over) : extent.ShapeAfter(ShapeOf(operands)), operands, extent.Holds) =>
        (this.name, this.keepsAxes, Extent) = (name, keepsAxes, extent);

    public Extent Extent { get; }

    /// <summary>True when the weights and a resample's draws apply to the elements.</summary>
    public abstract bool TakesWeights { get; }

    /// <summary>True when multiplying all the weights by one number changes nothing.</summary>
    public abstract bool IsScaleFree { get; }

    internal sealed override Axis[] Couples => Extent.Over;

    internal sealed override object[] Identity =>
        [name, TakesWeights ? "weighted" : "unweighted", .. ColumnAxes.Arrange(Extent.Over, Operands), .. Extent.Indexes];

    internal sealed override bool IsInfix => false;

    /// <summary>The reductions whose values an expression reads.</summary>
    public static IEnumerable<Reduction> In(params ReadOnlySpan<Tensor> roots) =>
        Graph.Order(roots, tensor => tensor is not MissingTest).OfType<Reduction>();

    /// <summary>The reductions by group that give some tensors an axis, or an alias of it.</summary>
    public static IEnumerable<Reduction> Making(Axis axis, Tensor[] tensors)
    {
        bool Carries(Tensor tensor) => tensor.Holds.HasFlag(Holds.Groups) && tensor.Shape.Any(own => own.Original == axis.Original);
        if (axis.Kind is AxisKind.Rows or AxisKind.Nodes || !Array.Exists(tensors, Carries))
            return [];
        return Graph.Order(tensors, Carries).OfType<Reduction>().Where(sum => sum.Extent.By?.Axis.Original == axis.Original);
    }

    internal sealed override string Print(Printed[] operands) => Printed.Call(name, operands, Extent.ToString());

    internal sealed override Node Lower(Node[] operands, Lowering lowering) => Combine(operands, lowering.MembersOf(this));

    internal sealed override Node? Missing(Node?[] operands, Missingness missingness)
    {
        if (AnyOf(operands) is not { } own)
            return null;

        // A row with a missing cell leaves the sample, and so every sum over rows.
        var summed = missingness.DropsRows && Extent.Rows is not null ? missingness.AfterDropping(this, own) : own;
        var inTotal = summed is null ? null : (missingness.Lowering.MembersOf(this) with { Weight = null }).Sum(summed) > 0;
        return keepsAxes ? Algebra.Either(own, inTotal) : inTotal;
    }

    /// <summary>The formula in the core.</summary>
    private protected abstract Node Combine(Node[] operands, Members members);
}

/// <summary>What a reduction runs over.</summary>
/// <param name="Over">The axes whose elements are combined.</param>
/// <param name="By">The groups within which they are; null for all together.</param>
/// <param name="Stated">What the user said the rows of a group are, if anything.</param>
internal sealed record Extent(Axis[] Over, Factor? By = null, GroupRows? Stated = null)
{
    public Index[] Indexes => By is null ? [] : [By.Index];

    /// <summary>The axis of a dataset's rows among <see cref="Over"/>, if any.</summary>
    public Axis? Rows => Array.Find(Over, axis => axis.Kind == AxisKind.Rows);

    /// <summary>True unless the elements are the parts of one observation, as they are by default within a group.</summary>
    public bool HasObservations => By is null || Stated == GroupRows.Observations;

    public Holds Holds => By is null ? Holds.Nothing : Holds.Groups | (By.Index.HasGaps ? Holds.Gaps : Holds.Nothing);

    public Axis[] ShapeAfter(Axis[] shape) => shape.Without(Over).Union(Index.TargetsOf(Indexes));

    public override string ToString() => By is null ? $"over: {Over.Describe()}" : $"by: {By}{(Stated is null ? "" : $", {Stated}")}";
}
