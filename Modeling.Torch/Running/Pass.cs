namespace Modeling.Torch;

/// <summary>
/// Runs a planned pass, one operation at a time, on each block in turn. A block's value is freed after its last use.
/// </summary>
internal sealed class Pass
{
    private readonly TorchSession session;
    private readonly PlannedPass plan;
    private readonly Slices slices;
    private readonly Dictionary<(Node, Axis), Node> parts = [];
    private readonly List<Instruction> instructions = [];

    public Pass(PlannedPass plan, TorchSession session)
    {
        (this.session, this.plan, slices) = (session, plan, new(plan.Cuts));
        foreach (var stage in plan.Stages)
        {
            foreach (var node in stage.Nodes)
            {
                if (stage.Kind == StageKind.Store)
                    Keep(node);
                else
                    Compute(node);
            }
        }

        var live = new HashSet<Node>();
        for (var i = instructions.Count - 1; i >= 0; i--)
            instructions[i] = instructions[i] with { Spent = Array.FindAll(instructions[i].Operands, live.Add) };
    }

    public void Run(Blocks stored)
    {
        using var local = new Blocks(stored);
        for (var block = 0; block < plan.Cuts.Count; block++)
        {
            foreach (var (operands, action, spent) in instructions)
            {
                using var scope = torch.NewDisposeScope();
                action(Array.ConvertAll(operands, operand => local[operand]), new(stored, local, block));
                local.Free(spent);
            }
        }
    }

    /// <summary>The axis along which the work on a node is cut; null if the pass has one block.</summary>
    private Axis? CutOf(Node node) => plan.Cuts.Count == 1 ? null : Layouts.VectorAxis(Layouts.Space(node));

    /// <summary>The axis along which a node's result comes in blocks; null if it is whole, or adds up over all the blocks.</summary>
    private Axis? Gives(Node node)
    {
        var cut = CutOf(node);
        if (node is Gather || !node.Couples.Has(cut))
            return cut;
        return plan.Homes[node] == Home.Total ? null : Layouts.VectorAxis(node.Shape);
    }

    private void Emit(Node[] operands, Action<Block[], Frame> action) => instructions.Add(new(operands, action, []));

    private void Compute(Node node)
    {
        if (node is Reduce { IsMax: false, By: not [] } sum)
        {
            Scatter(sum);
            return;
        }
        if (node is Reduce { By: not [] } max)
            MaximumByGroup(max);
        else if (node is Gather gather)
            Gather(gather);
        else
            Apply(node, Operations.Of(node, session), Array.ConvertAll(node.Operands, operand => Part(operand, CutOf(node))));
        if (plan.Homes[node] == Home.Total)
            Keep(node);
    }

    private void Apply(Node node, BlockOperation operation, Node[] operands)
    {
        var cut = CutOf(node);
        Emit(operands, (x, frame) => frame.Local[node] = operation(x, slices.ExtentOf(cut, frame.Block)));
    }

    private void Gather(Gather node)
    {
        var (from, cut) = (node.Operands[0], CutOf(node));
        var operand = Part(from, node.Couples.Has(cut) ? null : cut);
        if (Indexing.View(node, cut) is { } view)
        {
            Apply(node, view, [operand]);
            return;
        }
        var (indexing, positions) = Address(node.Indexes, cut, plan.Homes.ContainsKey(from) ? Gives(from) : null);
        Apply(node, (x, _) => indexing.Gather(x[0], x[1..]), [operand, .. positions]);
    }

    private void Scatter(Reduce node)
    {
        var (cut, gives, layout) = (CutOf(node), Gives(node), Block.Layout(node.Shape));
        var (indexing, positions) = Address(node.By, cut, gives == cut ? null : gives);

        // The blocks of a total go straight into the stored result, which may be far larger than one of them.
        var isTotal = plan.Homes[node] == Home.Total;
        var isWhole = isTotal && gives is null;
        Emit([Part(node.Operands[0], cut), .. positions], (x, frame) =>
        {
            var sums = isWhole ? frame.Stored : frame.Local;
            if (!isWhole || frame.Block == 0)
                sums[node] = new(torch.zeros(slices.ExtentOf(gives, frame.Block).Of(layout), torch.float64, session.Engine.Target), layout);
            indexing.Add(sums[node], x[1..], x[0]);
        });
        if (isTotal && !isWhole)
            Keep(node);
    }

    private void MaximumByGroup(Reduce node)
    {
        if (node.By is not [{ Shape: [var members] } groups] || !node.Over.SameAs([members]))
            throw new System.Diagnostics.UnreachableException("A maximum within groups goes by one factor.");
        var (cut, gives) = (CutOf(node), Gives(node));
        var (positions, isCut) = (gives == groups.Target ? slices.Localised(groups) : groups, cut == members);
        GroupMaximum Of(int block) => new(
            positions.Values[isCut ? slices.RangeOf(members, block) : ..],
            (int)slices.ExtentOf(gives, block).Of([groups.Target])[0],
            session.Store);
        GroupMaximum[] maxima = [.. Enumerable.Range(0, isCut ? plan.Cuts.Count : 1).Select(Of)];

        var layout = Block.Layout(node.Space);
        Emit([Part(node.Operands[0], cut)], (x, frame) =>
        {
            var values = new Block(x[0].Along(layout).expand(slices.ExtentOf(cut, frame.Block).Of(layout)), layout);
            frame.Local[node] = maxima[isCut ? frame.Block : 0].Of(values, members, groups.Target);
        });
    }

    /// <param name="indexes">The indexes of a gather or a sum.</param>
    /// <param name="cut">The axis along which its work is cut.</param>
    /// <param name="farCut">The axis along which the side that they point to is cut, if any.</param>
    private (Indexing, Node[] Positions) Address(Index[] indexes, Axis? cut, Axis? farCut) => (
        new(Array.ConvertAll(indexes, index => index.Target), Index.ShapeOf(indexes)),
        Array.ConvertAll(indexes, index => Part(session.Store.LeafOf(index.Target == farCut ? slices.Localised(index) : index), cut)));

    /// <summary>What stands for the current block of an operand: itself, unless it is stored whole and has the axis that is cut.</summary>
    private Node Part(Node operand, Axis? cut)
    {
        if (cut is null || plan.Homes.ContainsKey(operand) || !operand.Shape.Has(cut))
            return operand;
        if (parts.TryGetValue((operand, cut), out var known))
            return known;
        var part = parts[(operand, cut)] = new Variable("slice", operand.Shape);
        Emit([operand], (x, frame) => frame.Local[part] = slices.Of(x[0], cut, frame.Block));
        return part;
    }

    private void Keep(Node node)
    {
        var along = Gives(node);
        Emit([node], (x, frame) => Store(node, along, x[0], frame));
    }

    private void Store(Node node, Axis? along, Block part, Frame frame)
    {
        var stored = frame.Stored;
        if (along is null)
        {
            var combine = node is Reduce { IsMax: true } ? Kernels.Maximum : Kernels.Add;
            stored[node] = frame.Block == 0 ? part : part with { Values = combine([stored[node].Along(part.Axes), part.Values]) };
            return;
        }
        if (frame.Block == 0)
        {
            var layout = Block.Layout(node.Shape);
            stored[node] = new(torch.empty(default(Extent).Of(layout), part.Values.dtype, session.Engine.Target), layout);
        }
        slices.Of(stored[node], along, frame.Block).Values.copy_(part.Along(stored[node].Axes));
    }

    private readonly record struct Frame(Blocks Stored, Blocks Local, int Block);

    private sealed record Instruction(Node[] Operands, Action<Block[], Frame> Action, Node[] Spent);
}
