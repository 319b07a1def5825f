namespace Modeling.Torch;

/// <summary>Gives the value of a node on the device.</summary>
internal interface IBlockSource
{
    Block this[Node node] { get; }
}

/// <summary>
/// Owns the values of nodes, apart from any dispose scope. Nodes that it lacks are looked up in <paramref name="outer"/>.
/// </summary>
internal sealed class Blocks(IBlockSource outer) : IBlockSource, IDisposable
{
    private readonly Dictionary<Node, Block> blocks = [];

    public Block this[Node node]
    {
        get => blocks.TryGetValue(node, out var block) ? block : outer[node];
        set
        {
            var own = value.Alias();
            own.Values.DetachFromDisposeScope();
            Free(node);
            blocks[node] = own;
        }
    }

    public bool Has(Node node) => blocks.ContainsKey(node);

    public void Free(params ReadOnlySpan<Node> nodes)
    {
        foreach (var node in nodes)
        {
            if (blocks.Remove(node, out var block))
                block.Values.Dispose();
        }
    }

    public void Dispose() => Free([.. blocks.Keys]);
}
