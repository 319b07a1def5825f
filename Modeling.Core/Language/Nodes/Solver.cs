using static Modeling.Algebra;

namespace Modeling;

/// <summary>A <see cref="Functions.Root"/> or a <see cref="Functions.FixedPoint"/>. The operands are the start and the equations.</summary>
internal sealed class Solver : Tensor
{
    private readonly Placeholder unknown;
    private readonly bool isFixedPoint;
    private readonly SolverOptions options;

    /// <summary>The axes of rows that only sums tie together. A row outside the sample is no part of the joint system.</summary>
    private readonly Axis[] sampledRows;

    /// <param name="unknown">What the equations were built from.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="equations">The residual of a root, or the map of a fixed point.</param>
    /// <param name="isFixedPoint">Which of those two it is.</param>
    /// <param name="options">The method and its limits.</param>
    public Solver(Placeholder unknown, Tensor start, Tensor equations, bool isFixedPoint, SolverOptions options)
        : base(unknown.Shape, [start, equations])
    {
        (this.unknown, this.isFixedPoint, this.options) = (unknown, isFixedPoint, options);
        Unknowns = [.. Unknowns.Except([unknown])];

        var readers = Graph.Order([equations], tensor => tensor.Unknowns.Contains(unknown));
        Couples = Shape.Within([.. readers.SelectMany(reader => reader.Couples)]);
        var moved = readers.Where(reader => reader is Lookup and not Renaming).SelectMany(reader => reader.Couples);
        sampledRows = [.. Couples.Where(axis => axis.Kind == AxisKind.Rows).Except(moved)];
    }

    internal override Axis[] Couples { get; }

    internal override object[] Identity =>
        [Name, unknown.Value, (double)(options.MaxIterations ?? 0), (double)options.AveragedSteps, options.PlainIteration ? "plain" : ""];

    internal override bool IsInfix => false;

    private string Name => isFixedPoint ? "FixedPoint" : "Root";

    internal override string Print(Printed[] operands) => $"{Name}({unknown.Print([])} => {operands[1]}, start: {operands[0]})";

    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        var (x, start) = (unknown.Value, operands[0]);
        var residual = lowering.Stable(isFixedPoint ? operands[1] - x : operands[1]);
        if (PresentIn(lowering) is not { } present)
            return Solution.Of(x, residual, start, Couples, isFixedPoint, options);
        Node ResidualAt(Node value) => Graph.Substitute([residual], new() { [x] = value })[0];

        // One NaN would spoil a joint system. So an absent element gets the equation x = 0, and is NaN to whatever reads it.
        var joint = Solution.Of(
            x, Where(present, ResidualAt(Where(present, x, double.NaN)), -x), Where(present, start, 0), Couples, isFixedPoint, options);
        if (sampledRows.Length == 0)
            return Where(present, joint, double.NaN);

        // No sum reads a row outside the sample, so each is then solved alone, for a lag or a later step that reads it.
        var ofOthers = Where(present, -x, ResidualAt(Where(present, joint, x)));
        var alone = Solution.Of(x, ofOthers, Where(present, 0, start), Couples.Without(sampledRows), isFixedPoint, options);
        return Where(present, joint, alone);
    }

    internal override Node? Missing(Node?[] operands, Missingness missingness) => Any(AnyOf(operands), Couples.Without(sampledRows));

    /// <summary>Where the joint system has an equation; null for everywhere.</summary>
    private Node? PresentIn(Lowering lowering)
    {
        var axes = Couples.Where(axis => axis.Kind != AxisKind.Rows).Concat(sampledRows);
        var present = axes.Aggregate((Node?)null, (all, axis) => Both(all, lowering.PresentAlong(axis, Operands)));

        // A resample may empty the group that a row of the sample reads.
        return sampledRows.Length > 0 && lowering.MissingInSample.Of(Operands[1]) is { } missing ? Both(present, !missing) : present;
    }
}
