namespace Modeling;

/// <summary>
/// The totals over all the parts of the data that each observation's term reads, as centred moments read their mean. A part has only
/// its share of a total. So each is added up first, and stands in as a further variable; the chain rule then puts it back.
/// </summary>
internal sealed class InnerTotals
{
    private readonly Workspace workspace;
    private readonly Node[] multipliers;
    private readonly OrderedDictionary<Node, Node> standIns = [];
    private readonly Lazy<Evaluator> values;
    private readonly Lazy<Func<double[][], SparseMatrix>> inMultipliers;

    public InnerTotals(Workspace workspace, Node[] multipliers, Contribution[] terms)
    {
        (this.workspace, this.multipliers) = (workspace, multipliers);
        Node[] partial = [.. terms.Where(term => term.Shape.Partition() is not null).Select(term => term.Value)];
        foreach (var sum in Graph.Order(partial).OfType<Reduce>().Where(sum => sum.Over.Partition() is not null))
        {
            if (workspace.IsUnfinished(sum.Shape))
                standIns[sum] = new Variable("inner total", sum.Shape);
        }
        values = new(() => workspace.Compile(Totals, null, multipliers));
        inMultipliers = new(() => ChainIn(SharedSums.Joined(multipliers)));
    }

    public bool IsEmpty => standIns.Count == 0;

    /// <summary>The multipliers, and then the stand-ins.</summary>
    public Node[] Variables => [.. multipliers, .. standIns.Values];

    public Node[] StandIns => [.. standIns.Values];

    /// <summary>This part's shares of the totals.</summary>
    public Node[] Totals => [.. standIns.Keys];

    /// <summary>A term with the stand-ins in place of the totals.</summary>
    public Contribution Cut(Contribution term) =>
        IsEmpty ? term : term with { Value = Graph.Rewrite([term.Value], _ => true, node => node, new(standIns))[0] };

    /// <summary>Inputs that end with the multipliers, followed by the totals there.</summary>
    public double[][] Extended(double[][] inputs) => IsEmpty ? inputs : [.. inputs, .. values.Value.Run(inputs).Nodes];

    /// <summary>Turns the matrix of a quadratic form in the <see cref="Variables"/> into one in the multipliers alone.</summary>
    public SparseMatrix Restored(SparseMatrix matrix, double[][] inputs) =>
        !IsEmpty && inMultipliers.Value(inputs) is var chain ? chain.Transpose().Times(matrix.Times(chain)) : matrix;

    /// <summary>Gives the Jacobian of (x, totals) in some coordinates x, at inputs that end with the multipliers.</summary>
    public Func<double[][], SparseMatrix> ChainIn(Coordinates coordinates)
    {
        var totals = SharedSums.Joined(Totals);
        var (slopes, count) = (workspace.Compile([], totals.Jacobian(coordinates), multipliers), coordinates.Count);
        return inputs =>
        {
            var below = slopes.Run(inputs).Matrix.Entries().Select(entry => (count + entry.Row, entry.Column, entry.Value));
            return SparseMatrix.FromEntries(count + totals.Count, count, SparseMatrix.Identity(count).Entries().Concat(below));
        };
    }
}
