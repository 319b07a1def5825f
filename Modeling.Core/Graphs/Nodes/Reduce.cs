namespace Modeling;

/// <summary>
/// Adds the elements of <see cref="Space"/> along <see cref="Over"/>, each into the position that <see cref="By"/> gives it; a gap adds
/// nothing. It is the transpose of <see cref="Gather"/>. The maximum in place of the sum counts as a constant in derivatives: it serves
/// only as a shift that cancels, and in comparisons.
/// </summary>
internal sealed class Reduce : Node
{
    private Reduce(Node operand, Axis[] space, Axis[] over, Index[] by, bool isMax)
        : base(space.Without(over).Union(Index.TargetsOf(by)), [operand]) => (Space, Over, By, IsMax) = (space, over, by, isMax);

    /// <summary>The axes of the operand, of <see cref="Over"/> and of the indexes.</summary>
    public Axis[] Space { get; }

    public Axis[] Over { get; }

    public Index[] By { get; }

    public bool IsMax { get; }

    public override GraphStages AllowedIn => GraphStages.All;

    public override Axis[] Couples => Over;

    public override bool IsCostly => true;

    public override bool IsInfix => false;

    /// <summary>The axes along which the operand is only repeated.</summary>
    private Axis[] Repeated => Space.Without(Operands[0].Shape);

    private IEnumerable<Condition> HasPosition => By.Where(index => index.HasGaps).Select(index => new Condition(index.AsNode >= 0, true));

    public static Node Sum(Node operand, Axis[] over, params Index[] by) => Of(operand, over, by, isMax: false);

    public static Node Max(Node operand, Axis[] over, params Index[] by) => Of(operand, over, by, isMax: true);

    public override string Print(Printed[] operands) =>
        Printed.Call(IsMax ? "max" : "sum", operands, [$"over {Over.Describe()}", .. By.Select(index => $"by {index.Target}")]);

    public override Node With(Node[] operands) => new Reduce(operands[0], Space, Over, By, IsMax);

    public override bool DoesSameAs(Node other) =>
        other is Reduce reduce && reduce.IsMax == IsMax && reduce.Over.SameAs(Over) && reduce.By.AsSpan().SequenceEqual(By);

    public override int OperationHash() => Over.Length;

    // A sum along an axis that the operand lacks is a multiplication.
    public override Node? Expand()
    {
        var x = Operands[0];
        if (By.Length > 0 || x.Shape.HasAll(Over))
            return null;
        return IsMax ? Max(x, Over.Within(x.Shape)) : Sum(x, Over.Within(x.Shape)) * Over.Without(x.Shape).Volume();
    }

    public override Tangent PushForward(Forward forward, Tangent[] operands) =>
        IsMax ? Tangent.Zero : forward.Sum(operands[0], Shape, Over, By);

    public override Func<int, Adjoint?> PullBack(Adjoint adjoint) => _ => IsMax
        ? null
        : HasPosition.Aggregate(adjoint.Factored().Gather(By), (part, condition) => part.When(condition)).Sum(Repeated);

    public override Func<int, Masked?> Reach(Masked read) => _ =>
        HasPosition.Aggregate(read.Gather(By), (part, condition) => part.When(condition)).Sum(Repeated);

    public override Degree DegreeOf(Degree[] operands) => IsMax ? Degree.Nonlinear : operands[0];

    public override IEnumerable<int> Sources(int operand, Element element)
    {
        var wanted = element.OffsetIn(Shape);
        var moves = Index.Addresses(Space, By, Shape).Zip(Shapes.Offsets(Space, Operands[0].Shape));
        return moves.Where(move => move.First == wanted).Select(move => move.Second);
    }

    public override string Blame(Fault fault) => $"{fault.Prefix}a sum is {fault.Outcome}";

    private static Node Of(Node operand, Axis[] over, Index[] by, bool isMax)
    {
        if (over.Length == 0 && by.Length == 0)
            return operand;

        // With one element in each group, the sum only renames axes.
        var sources = Index.ShapeOf(by);
        if (sources.Length == by.Length && sources.SameAs(over) && Array.TrueForAll(by, index => index.IsRenaming))
        {
            var renamed = Gather.Of(operand, Array.ConvertAll(by, index => Index.Identity(index.Target, index.Shape[0])));
            return Elementwise.Broadcast(renamed, Index.TargetsOf(by));
        }
        return new Reduce(operand, operand.Shape.Union(over).Union(sources), over, by, isMax);
    }
}
