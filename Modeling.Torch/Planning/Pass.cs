namespace Modeling.Torch;

/// <summary>Instructions that run once for each chunk, and store some nodes whole. A chunk's value is freed after its last use.</summary>
internal sealed class Pass
{
    private readonly TorchSession session;
    private readonly Partition? partition;
    private readonly HashSet<Node> computed;
    private readonly Dictionary<(Node, Axis), Node> slices = [];
    private readonly List<Instruction> instructions = [];

    public Pass(Node[] targets, Schedule schedule, Partition? partition, TorchSession session)
    {
        (this.session, this.partition) = (session, partition);
        HashSet<Node> wanted = [.. targets];
        var nodes = Graph.Order(targets, node => wanted.Contains(node) || !schedule.IsStored(node));
        computed = [.. nodes];
        foreach (var node in nodes)
        {
            Compute(node, schedule[node]);
            if (wanted.Contains(node) && !IsScatteredWhole(node, schedule[node]))
                Keep(node, schedule[node].Gives);
        }

        var live = new HashSet<Node>();
        for (var i = instructions.Count - 1; i >= 0; i--)
            instructions[i] = instructions[i] with { Spent = Array.FindAll(instructions[i].Operands, live.Add) };
        Reads = [.. live.Except(computed)];
    }

    /// <summary>What the pass takes from outside.</summary>
    public Node[] Reads { get; }

    public void Run(Blocks stored)
    {
        using var local = new Blocks(stored);
        for (var chunk = 0; chunk < (partition?.Count ?? 1); chunk++)
        {
            foreach (var (operands, action, spent) in instructions)
            {
                using var scope = torch.NewDisposeScope();
                action(Array.ConvertAll(operands, operand => local[operand]), new(stored, local, chunk));
                local.Free(spent);
            }
        }
    }

    // The chunks of such a sum go straight into the stored result, which may be far larger than one of them.
    private static bool IsScatteredWhole(Node node, Placement place) =>
        node is Reduce { By: not [] } && place is { Cut: not null, Gives: null };

    private void Emit(Node[] operands, Action<Block[], Frame> action) => instructions.Add(new(operands, action, []));

    private void Compute(Node node, Placement place)
    {
        if (node is Reduce { By: not [] } sum)
            Scatter(sum, place);
        else if (node is Gather gather)
            Gather(gather, place);
        else
            Apply(node, Operations.Of(node, session), Array.ConvertAll(node.Operands, operand => Chunk(operand, place.Cut)), place.Cut);
    }

    private void Apply(Node node, BlockOperation operation, Node[] operands, Axis? cut) =>
        Emit(operands, (x, frame) => frame.Local[node] = operation(x, ExtentOf(cut, frame)));

    private void Gather(Gather node, Placement place)
    {
        var from = node.Operands[0];
        var operand = Chunk(from, node.Couples.Has(place.Cut) ? null : place.Cut);
        if (Indexing.View(node, place.Cut) is { } view)
        {
            Apply(node, view, [operand], place.Cut);
            return;
        }
        var (indexing, positions) = Address(node.Indexes, place.Cut, computed.Contains(from) ? place.Link : null);
        Apply(node, (x, _) => indexing.Gather(x[0], x[1..]), [operand, .. positions], place.Cut);
    }

    private void Scatter(Reduce node, Placement place)
    {
        var (indexing, positions) = Address(node.By, place.Cut, place.Link);
        var (layout, isWhole) = (Block.Layout(node.Shape), IsScatteredWhole(node, place));
        Emit([Chunk(node.Operands[0], place.Cut), .. positions], (x, frame) =>
        {
            var sums = isWhole ? frame.Stored : frame.Local;
            if (!isWhole || frame.Chunk == 0)
                sums[node] = new(torch.zeros(ExtentOf(place.Gives, frame).Of(layout), torch.float64, session.Engine.Target), layout);
            indexing.Add(sums[node], x[1..], x[0]);
        });
    }

    private (Indexing, Node[] Positions) Address(Index[] indexes, Axis? cut, Index? link) => (
        new(Array.ConvertAll(indexes, index => index.Target), Index.ShapeOf(indexes)),
        Array.ConvertAll(indexes, index => Chunk(session.Store.LeafOf(index.Equals(link) ? partition!.Localised(index) : index), cut)));

    /// <summary>What stands for the current chunk of an operand: itself, unless it is stored whole and has the axis that is cut.</summary>
    private Node Chunk(Node operand, Axis? cut)
    {
        if (cut is null || computed.Contains(operand) || !operand.Shape.Has(cut))
            return operand;
        if (slices.TryGetValue((operand, cut), out var known))
            return known;
        var slice = slices[(operand, cut)] = new Variable("slice", operand.Shape);
        Emit([operand], (x, frame) => frame.Local[slice] = partition!.Read(x[0], cut, frame.Chunk));
        return slice;
    }

    private void Keep(Node node, Axis? along) => Emit([node], (x, frame) => Store(node, along, x[0], frame));

    private void Store(Node node, Axis? along, Block part, Frame frame)
    {
        var stored = frame.Stored;
        if (along is null)
        {
            var combine = node is Reduce { IsMax: true } ? Kernels.Maximum : Kernels.Add;
            stored[node] = frame.Chunk == 0 ? part : part with { Values = combine([stored[node].Along(part.Axes), part.Values]) };
            return;
        }
        if (frame.Chunk == 0)
        {
            var layout = Block.Layout(node.Shape);
            stored[node] = new(torch.empty(default(Extent).Of(layout), part.Values.dtype, session.Engine.Target), layout);
        }
        partition!.Write(stored[node], along, frame.Chunk, part);
    }

    private Extent ExtentOf(Axis? axis, Frame frame) => axis is null ? default : partition!.ExtentOf(axis, frame.Chunk);

    private readonly record struct Frame(Blocks Stored, Blocks Local, int Chunk);

    private sealed record Instruction(Node[] Operands, Action<Block[], Frame> Action, Node[] Spent);
}
