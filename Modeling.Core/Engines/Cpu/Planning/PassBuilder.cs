namespace Modeling;

/// <summary>Turns the nodes that one pass computes into stages over tiles.</summary>
internal sealed class PassBuilder
{
    private const int LongestBlock = 256;
    private const int ShortestBlock = 64;
    private const int TileBudget = 1 << 14;

    private readonly HashSet<Tensor> targets;
    private readonly Schedule schedule;
    private readonly Storage storage;
    private readonly List<Tensor> nodes;
    private readonly List<List<Tensor>> groups;
    private readonly HashSet<Tensor> leavesItsStage;
    private readonly int[][] blocks;
    private readonly Buffers buffers;
    private readonly List<Stage> stages = [];

    public PassBuilder(Tensor[] targets, Schedule schedule, Storage storage)
    {
        (this.targets, this.schedule, this.storage) = ([.. targets], schedule, storage);
        nodes = Graph.Order(targets, node => !schedule.IsStored(node) || this.targets.Contains(node));
        groups = Stages.Of(nodes);

        var groupOf = groups.SelectMany(group => group, (group, node) => (node, group)).ToDictionary();
        leavesItsStage = [.. targets, .. nodes.SelectMany(node => node.Operands.Where(x => groupOf.GetValueOrDefault(x) != groupOf[node]))];
        var widest = nodes.Where(node => leavesItsStage.Contains(node) && !schedule.EndsStep(node)).Select(node => Layouts.Outer(node.Shape).Volume());
        var family = schedule.FamilyOf(targets[0]);
        blocks = family.Cut(Layouts.Padded((int)Math.Clamp(TileBudget / widest.Append(1).Max(), ShortestBlock, LongestBlock)));
        buffers = new(family, blocks, storage);
    }

    public Pass Build(CpuEngine engine)
    {
        foreach (var group in groups)
        {
            buffers.Stage++;
            var node = group[0];
            if (Stages.Fuses(node))
                AddFused(group, engine.Executor);
            else if (Layouts.IsView(node))
                buffers.AddView(node);
            else if (node is Elementwise call)
                AddCall(call);
            else
                AddMove(node);

            foreach (var target in group.Where(node => targets.Contains(node) && !schedule.EndsStep(node)))
            {
                var outer = Layouts.Outer(target.Shape);
                stages.Add(new CallStage(OpCode.Copy, buffers.MemberOf(target.Shape), [buffers.Rows(target, outer)], buffers.Rows(buffers.Stored(target), outer)));
            }
        }
        var work = nodes.Sum(node => Layouts.IsView(node) ? 0 : Layouts.Space(node).Volume());
        return new([.. stages], blocks, buffers, storage, work, engine.Threads);
    }

    private void AddCall(Elementwise node)
    {
        var outer = Layouts.Outer(node.Shape);
        var operands = Array.ConvertAll(node.Operands, operand => buffers.Rows(operand, outer));
        stages.Add(new CallStage(node.Code, buffers.MemberOf(node.Shape), operands, buffers.Rows(buffers.AddTile(node), outer)));
    }

    /// <summary>The buffer into which a sum or maximum accumulates.</summary>
    private Buffer Accumulator(Reduce node)
    {
        if (schedule.EndsStep(node))
            return buffers.AddTotals(node);
        var tile = buffers.AddTile(node);
        stages.Add(new FillStage(buffers.Rows(tile, [])[0], tile.Size, node.IsMax ? double.NegativeInfinity : 0));
        return tile;
    }

    private void AddMove(Tensor node)
    {
        var space = Layouts.Space(node);
        var (outer, vector) = (Layouts.Outer(space), Layouts.VectorAxis(space));
        var (move, indexes, far, near) = node is Reduce reduce
            ? (reduce.IsMax ? Move.Max : Move.Add, reduce.By, Accumulator(reduce), buffers.Rows(node.Operands[0], outer))
            : (Move.Read, ((Gather)node).Indexes, buffers.Find(node.Operands[0]), buffers.Rows(buffers.AddTile(node), outer));

        // The far address is a part that the indexes and the lane decide, plus a part that the other axes decide.
        var indexed = outer.Within(Index.ShapeOf(indexes));
        var map = Index.Addresses(vector is null ? indexed : [.. indexed, vector], indexes, far.Layout, far.Strides);
        var carried = far.Layout.Without(Index.TargetsOf(indexes)).Without(indexed);
        var farOffsets = Shapes.Offsets(outer, carried, Array.ConvertAll(carried, axis => far.Strides[Array.IndexOf(far.Layout, axis)]));
        var mapStarts = Array.ConvertAll(Shapes.Offsets(outer, indexed), row => row * (vector?.Length ?? 1));
        stages.Add(new MoveStage(move, buffers.MemberOf(space), near, buffers.Origin(far), farOffsets, map, mapStarts));
    }

    private void AddFused(List<Tensor> group, Executor executor)
    {
        var space = Layouts.Space(group[0]);
        var (outer, vector) = (Layouts.Outer(space), Layouts.VectorAxis(space));
        var (code, values) = (new List<Instruction>(), new Dictionary<Tensor, int>());
        var (pointers, scalars) = (new List<Place[]>(), new List<Place[]>());

        int Emit(Instruction instruction)
        {
            code.Add(instruction);
            return code.Count - 1;
        }

        int Slot(List<Place[]> list, Place[] places)
        {
            list.Add(places);
            return list.Count - 1;
        }

        int Value(Tensor x) => values.TryGetValue(x, out var value) ? value : values[x] = Emit(x is not Constant && Layouts.VectorAxis(x.Shape) == vector
            ? new(Act.Load, Slot: Slot(pointers, buffers.Rows(x, outer)))
            : new(Act.Broadcast, Slot: Slot(scalars, buffers.Numbers(buffers.Stored(x), x.Shape.Length == 0 ? [] : outer))));

        foreach (var node in group)
        {
            var x = Array.ConvertAll(node.Operands, Value);
            if (node is Reduce reduce)
            {
                var total = schedule.EndsStep(reduce);
                var places = total ? buffers.Numbers(Accumulator(reduce), outer) : buffers.Rows(Accumulator(reduce), outer);
                Emit(new(total ? Act.Total : reduce.IsMax ? Act.MaxInto : Act.AddInto, A: x[0], Slot: Slot(pointers, places)));
                continue;
            }
            var op = ((Elementwise)node).Code;
            values[node] = op == OpCode.Copy ? x[0] : Emit(new(Act.Compute, op, x[0], x.Length > 1 ? x[1] : -1, x.Length > 2 ? x[2] : -1));
            if (leavesItsStage.Contains(node))
                Emit(new(Act.Store, A: values[node], Slot: Slot(pointers, buffers.Rows(buffers.AddTile(node), outer))));
        }
        stages.Add(new FusedStage(Kernel.Of([.. code]), executor, buffers.MemberOf(space), outer.Size(), [.. pointers], [.. scalars]));
    }
}
