namespace Modeling;

/// <summary>
/// Adds the elements of <see cref="Space"/> along <see cref="Over"/>, each into the position that <see cref="By"/> gives it; a gap adds
/// nothing. It is the transpose of <see cref="Gather"/>. The maximum in place of the sum counts as a constant in derivatives.
/// </summary>
internal sealed class Reduce : Tensor
{
    private Reduce(Tensor operand, Axis[] space, Axis[] over, Index[] by, bool isMax)
        : base(
            space.Without(over).Union(Index.TargetsOf(by)),
            [operand],
            Array.Exists(by, index => index.HasGaps) ? Traits.Gaps : Traits.None) =>
        (Space, Over, By, IsMax) = (space, over, by, isMax);

    /// <summary>The axes of the operand, of <see cref="Over"/> and of the indexes.</summary>
    public Axis[] Space { get; }

    public Axis[] Over { get; }

    public Index[] By { get; }

    public bool IsMax { get; }

    internal override Axis[] Couples => Over;

    public static Tensor Sum(Tensor operand, Axis[] over, params Index[] by) => Of(operand, over, by, isMax: false);

    public static Tensor Max(Tensor operand, Axis[] over, params Index[] by) => Of(operand, over, by, isMax: true);

    internal override Tensor With(Tensor[] operands) => new Reduce(operands[0], Space, Over, By, IsMax);

    internal override bool DoesSameAs(Tensor other) =>
        other is Reduce reduce && reduce.IsMax == IsMax && reduce.Over.SameAs(Over) && reduce.By.AsSpan().SequenceEqual(By);

    internal override int OperationHash() => Over.Length;

    private static Tensor Of(Tensor operand, Axis[] over, Index[] by, bool isMax)
    {
        if (over.Length == 0 && by.Length == 0)
            return operand;
        var sources = Index.ShapeOf(by);
        if (sources.Length == by.Length && sources.SameAs(over)
            && Array.TrueForAll(by, index => index.IsIdentity && index.Shape[0].Split == index.Target.Split))
        {
            var renamed = Gather.Of(operand, Array.ConvertAll(by, index => Index.Identity(index.Target, index.Shape[0])));
            return Elementwise.Broadcast(renamed, Index.TargetsOf(by));
        }
        return new Reduce(operand, operand.Shape.Union(over).Union(sources), over, by, isMax);
    }
}
