namespace Modeling;

/// <summary>
/// The sums over rows through which every observation reaches many multipliers. Written out, each observation's influence would be as
/// long as the multipliers, and their products would cost n k². So those sums stand in as further multipliers, in which the influence
/// is sparse, and the chain rule puts them back afterwards.
/// </summary>
internal sealed class SharedSums
{
    /// <summary>
    /// Up to this many multipliers, the fused loop over the rows is faster than the sparse products that would replace it.
    /// </summary>
    private const int MostWrittenOut = 32;

    private readonly Node[] multipliers;
    private readonly Dictionary<Node, Node> standIns = [];

    public SharedSums(Node[] multipliers, Contribution[] throughSums)
    {
        this.multipliers = multipliers;
        if (multipliers.Sum(own => own.Shape.Size()) <= MostWrittenOut)
            return;
        Node[] values = [.. throughSums.Select(part => part.Value)];
        var linear = Graph.Dependents(values, multipliers);
        Axis[] observed = [.. throughSums.SelectMany(part => part.Samples[0].Links.Datasets.Concat(part.Shape))];
        bool IsShared(Node node) =>
            node is Reduce sum && linear.Contains(sum) && sum.Over.Overlaps(observed) && !sum.Shape.Overlaps(observed);
        var above = Graph.Order(values, node => linear.Contains(node) && !IsShared(node));
        foreach (var sum in above.SelectMany(node => node.Operands).Where(IsShared).Distinct())
            standIns[sum] = new Variable("shared sum", sum.Shape);
    }

    /// <summary>The multipliers, and then the stand-ins.</summary>
    public Node[] Variables => [.. multipliers, .. standIns.Values];

    /// <summary>A node with the stand-ins in place of the sums.</summary>
    public Node Cut(Node x) => standIns.Count == 0 ? x : Graph.Rewrite([x], node => !node.IsDataOnly, node => node, new(standIns))[0];

    public Product Cut(Product product) => product with { Left = Cut(product.Left), Right = Cut(product.Right) };

    /// <summary>The derivative of <see cref="Variables"/> in the multipliers; null if there are no stand-ins.</summary>
    public SparseAssembly? Chain() => standIns.Count == 0 ? null : Joined([.. multipliers, .. standIns.Keys]).Jacobian(Joined(multipliers));

    public static Coordinates Joined(Node[] nodes) => Influence.Join([.. nodes.Select(Coordinates.Of)]);
}
