namespace Modeling;

/// <summary>
/// An expression that is computed before any sample is chosen: a new column, a condition on rows, or weights. Each of its sums skips the
/// rows that are missing in any of them, so that a mean divides by the right count.
/// </summary>
internal sealed class CompleteRows
{
    private readonly Tensor x;
    private readonly Dictionary<Axis, Node> incomplete;

    /// <param name="x">The expression.</param>
    /// <param name="scopeOf">Makes a scope from a mask for each dataset's rows.</param>
    public CompleteRows(Tensor x, Func<Dictionary<Axis, Node>, Scope> scopeOf)
    {
        this.x = x;
        incomplete = new Lowering(scopeOf([])).MissingInSample.IncompleteRows([], [x]);
        Masks = incomplete.ToDictionary(pair => pair.Key, pair => !pair.Value);
        Scope = scopeOf(Masks);
    }

    public Dictionary<Axis, Node> Masks { get; }

    public Scope Scope { get; }

    /// <summary>The values, with NaN where a missing cell reaches one. Any other NaN is an error.</summary>
    /// <param name="shape">The axes to lay them along.</param>
    /// <param name="what">What an error calls the expression.</param>
    /// <param name="bind">Puts numbers in place of parameters.</param>
    public double[] ValuesOver(Axis[] shape, string what, Func<Node, Node> bind)
    {
        var lowering = new Lowering(Scope);
        var core = PartialSums.Finished(Elementwise.Broadcast(bind(lowering.Of(x)), shape), Engine.Default, [], []);
        var values = core.OwnValues();
        var isPartial = shape.Partition() is not null;
        if (!isPartial && !Array.Exists(values, double.IsNaN))
            return values;

        // In parts, every one takes this path, since finishing the sums of what is missing is an exchange.
        var excused = Algebra.Either(lowering.MissingInSample.Of(x), shape is [var rows] ? incomplete.GetValueOrDefault(rows) : null);
        var unexcused = !PartialSums.Finished(bind(excused ?? 0), Engine.Default, [], []) & Algebra.IsNaN(core);
        using var workspace = new Workspace(Engine.Default, []);
        return new FaultTracer(workspace, []).Explain([Algebra.Where(unexcused, core, 0)]) is { } fault
            ? throw new ModelingException($"{what} cannot be computed: {fault}. To make such rows missing, select double.NaN with Where.")
            : values;
    }
}
