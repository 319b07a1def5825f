using static Modeling.Algebra;

namespace Modeling;

/// <summary>
/// Writes a model in the core, for one scope. This is the only way from the one to the other, and where it is simplified.
/// </summary>
internal sealed class Lowering
{
    private readonly Scope scope;
    private readonly Shift? shift;
    private readonly Passes? passes;
    private readonly Dictionary<Tensor, Node> lowered = [];
    private Dictionary<Scope, Lowering>? others;

    public Lowering(Scope scope)
        : this(scope, null, new())
    {
    }

    private Lowering(Scope scope, Shift? shift, Passes? passes) => (this.scope, this.shift, this.passes) = (scope, shift, passes);

    public Scope Scope => scope;

    /// <summary>Where missing cells reach, through sums too.</summary>
    public Missingness MissingCells => field ??= new(this, dropsRows: false);

    /// <summary>Where missing cells reach, once sums over rows leave out the rows that have one.</summary>
    public Missingness MissingInSample => field ??= new(this, dropsRows: true);

    /// <summary>A tensor on all the rows, with no weights.</summary>
    public static Node Whole(Tensor tensor) => new Lowering(Scope.Whole).Of(tensor);

    /// <summary>As <see cref="Whole"/>, but with the arithmetic just as it was written.</summary>
    public static Node Literally(Tensor tensor) => new Lowering(Scope.Whole, null, null).Of(tensor);

    public Node Of(Tensor root) => Checker.Checked([Stable(AsWritten(root))], GraphStages.Core)[0];

    /// <summary>
    /// A node with stable spellings, and exact derivatives at the data's zeros and infinities. <see cref="Of"/> ends with this; a rule
    /// that differentiates or solves its operand needs it first.
    /// </summary>
    public Node Stable(Node x) => passes is null || x.Operands.Length == 0 ? x : passes.StillValues.Freeze(passes.Spellings.Intern(x));

    /// <summary>The same lowering for another scope.</summary>
    public Lowering In(Scope other)
    {
        others ??= [];
        if (!others.TryGetValue(other, out var lowering))
            others[other] = lowering = new(other, shift is null ? null : shift with { Plain = shift.Plain.In(other) }, passes);
        return lowering;
    }

    /// <summary>The lowering of the step that a tensor belongs to.</summary>
    public Lowering OwnerOf(Tensor tensor) => scope.HolderOf(tensor) is { } holder ? In(holder) : this;

    /// <summary>The same lowering, with something added to every use of a part.</summary>
    public Lowering Adding(Node added, Part part) => new(scope, new(this, added, part), passes);

    /// <summary>True when a tensor reads a part to which something is added, here or in a derivative further out.</summary>
    public bool Moves(Tensor tensor) => shift is not null && (shift.Part.IsReadBy(tensor) || shift.Plain.Moves(tensor));

    public Members MembersOf(Reduction reduction)
    {
        var weights = reduction.TakesWeights ? scope.WeightsOf(reduction) : default;
        var present = weights.Drawn;
        foreach (var axis in reduction.Extent.Over)
            present = Both(present, PresentAlong(axis, reduction.Operands));
        return new(reduction.Extent, present, weights.Weight);
    }

    /// <summary>Where some tensors have an element along an axis: at the rows of the sample, and the groups that still have one.</summary>
    public Node? PresentAlong(Axis axis, Tensor[] tensors) => Both(scope.Kept(axis), GroupsLeft(tensors, axis));

    /// <summary>
    /// 0 at the groups that have lost all their members, in the sums by group that give some tensors an axis; null if none can have.
    /// A group that never had a member stays, for its sums are truly zero.
    /// </summary>
    public Node? GroupsLeft(Tensor[] tensors, Axis axis)
    {
        var sums = Reduction.Making(axis, tensors).Select(sum => OwnerOf(sum).MembersOf(sum) with { Weight = null }).ToArray();
        if (Array.TrueForAll(sums, members => members.Present is null))
            return null;
        Node Count(IEnumerable<Members> all) =>
            all.Select(members => Gather.Rename(members.Sum(1), [members.Extent.By!.Axis], [axis])).Aggregate((a, b) => a + b);
        return (Count(sums) > 0) | !Count(sums.Select(members => members with { Present = null }));
    }

    private Node AsWritten(Tensor root)
    {
        if (lowered.TryGetValue(root, out var known))
            return known;
        foreach (var tensor in Graph.Order([root], tensor => !lowered.ContainsKey(tensor) && DelegateFor(tensor) is null))
        {
            // A rule may have asked for this one on its way.
            if (!lowered.ContainsKey(tensor))
                lowered[tensor] = Lower(tensor);
        }
        return Known(root);
    }

    private Node Lower(Tensor tensor)
    {
        var node = Elementwise.Broadcast(tensor.Lower(Array.ConvertAll(tensor.Operands, Known), this), tensor.Shape);
        if (Checker.IsOn && !node.Shape.SameAs(tensor.Shape))
            throw new System.Diagnostics.UnreachableException($"A {tensor} was lowered to one over {node.Shape.Describe()}.");

        // In a derivative of a derivative, each of them adds to its own part.
        for (var own = shift; own is not null; own = own.Plain.shift)
            node = own.Part.Is(tensor) ? Addition.Instance.Of(node, own.Added) : node;
        return node;
    }

    private Node Known(Tensor tensor) =>
        lowered.TryGetValue(tensor, out var node) ? node : lowered[tensor] = DelegateFor(tensor)!.AsWritten(tensor);

    /// <summary>The other lowering that is responsible for a tensor, if any.</summary>
    private Lowering? DelegateFor(Tensor tensor)
    {
        if (shift is not null && !shift.Part.IsReadBy(tensor))
            return shift.Plain;
        return scope.HolderOf(tensor) is { } holder ? In(holder) : null;
    }

    /// <param name="Plain">The lowering without the addition.</param>
    /// <param name="Added">What is added.</param>
    /// <param name="Part">What it is added to.</param>
    private sealed record Shift(Lowering Plain, Node Added, Part Part);

    /// <summary>What the lowerings of one model share, so that each node is examined once.</summary>
    private sealed class Passes
    {
        public Interner Spellings { get; } = new(StableForms.Replace);

        public StillValues StillValues { get; } = new();
    }
}
