namespace Modeling;

/// <summary>Turns the nodes that one pass computes into stages over tiles.</summary>
internal sealed class PassBuilder
{
    private const int LongestBlock = 512;
    private const int ShortestBlock = 64;

    // Doubles in all the tiles of a block. As tiles are reused, those live at once fit a second-level cache.
    private const int TileBudget = 1 << 18;

    private readonly HashSet<Node> targets;
    private readonly Schedule schedule;
    private readonly Storage storage;
    private readonly Family family;
    private readonly List<Node> nodes;
    private readonly Phases phases;
    private readonly List<List<Node>>[] groups;
    private readonly HashSet<Node> leavesItsStage;
    private readonly int[][] blocks;
    private readonly Buffers buffers;
    private readonly List<Stage> stages = [];
    private readonly List<Sweep> sweeps = [];

    public PassBuilder(Node[] targets, Schedule schedule, Storage storage)
    {
        (this.targets, this.schedule, this.storage, family) = ([.. targets], schedule, storage, schedule.FamilyOf(targets[0]));
        nodes = Graph.Order(targets, node => !schedule.IsStored(node) || this.targets.Contains(node));
        phases = new(nodes, family);
        groups = Array.ConvertAll(phases.All, Stages.Of);

        leavesItsStage = [.. targets];
        AddReadByOtherStages();
        blocks = family.Cut(family.Length <= ShortestBlock ? ShortestBlock : BlockLength());
        buffers = new(family, blocks, phases, storage);
    }

    public Pass Build(CpuEngine engine)
    {
        foreach (var phase in groups)
        {
            var isSwept = phases.IsSwept(phase[0][0]);
            buffers.Sweep = isSwept ? (buffers.Stage + 1, buffers.Stage + phase.Count) : null;
            foreach (var group in phase)
            {
                Add(group, engine.Executor);
                StoreTargets(group.Where(node => !phases.Mixes(node)));
            }
            EndSweep(isSwept ? phases.Axis!.Length : 1);
            StoreTargets(phase.SelectMany(group => group).Where(phases.Mixes));
            EndSweep(1);
        }
        var work = nodes.Sum(WorkOf);
        return new([.. sweeps], blocks, buffers, storage, work, engine.Threads);
    }

    /// <summary>In operations on single elements.</summary>
    private static double WorkOf(Node node) => node switch
    {
        RowProduct => node.Shape.Volume() * node.Couples.Volume(),
        _ => Layouts.IsView(node) ? 0 : Layouts.Space(node).Volume(),
    };

    private void AddReadByOtherStages()
    {
        var groupOf = new Dictionary<Node, List<Node>>(nodes.Count);
        foreach (var group in groups.SelectMany(phase => phase))
            group.ForEach(node => groupOf[node] = group);
        foreach (var (node, group) in groupOf)
        {
            foreach (var operand in node.Operands)
            {
                if (groupOf.GetValueOrDefault(operand) != group)
                    leavesItsStage.Add(operand);
            }
        }
    }

    private int BlockLength()
    {
        var tiled = nodes.Where(node => leavesItsStage.Contains(node) && !schedule.EndsStep(node) && !Layouts.IsView(node));
        var perRow = tiled.Sum(node => node.Shape.Volume() / (phases.IsTransient(node) ? phases.Axis!.Length : 1)) / family.Length;
        return Layouts.Padded((int)Math.Clamp(TileBudget / perRow, ShortestBlock, LongestBlock));
    }

    private void Add(List<Node> group, Executor executor)
    {
        buffers.Stage++;
        var node = group[0];
        if (Stages.Fuses(node))
            AddFused(group, executor);
        else if (Layouts.IsView(node))
            buffers.AddView(node);
        else if (node is RowProduct product)
            AddProduct(product);
        else if (node is Elementwise call)
            AddCall((Primitive)call.Operation, node.Shape, node.Operands, buffers.AddTile(node));
        else
            AddMove(node);
    }

    private void StoreTargets(IEnumerable<Node> ready)
    {
        foreach (var target in ready.Where(node => targets.Contains(node) && !schedule.EndsStep(node)))
            AddCall(Repetition.Instance, target.Shape, [target], buffers.Stored(target));
    }

    private void EndSweep(int length)
    {
        if (stages.Count > 0)
            sweeps.Add(new([.. stages], length));
        stages.Clear();
    }

    private void AddCall(Primitive primitive, Axis[] shape, Node[] operands, Buffer result)
    {
        var outer = phases.Outer(shape);
        var places = Array.ConvertAll(operands, operand => buffers.Rows(operand, outer));
        stages.Add(new CallStage(primitive, buffers.MemberOf(shape), places, buffers.Rows(result, outer)));
    }

    private void AddProduct(RowProduct node)
    {
        var (left, right, totals) = (node.Operands[0], node.Operands[1], buffers.AddTotals(node));
        var (separate, inner) = (node.Shape.Within(left.Shape).Within(right.Shape), node.Couples.Without([node.Along]));
        ProductSide SideOf(Node x)
        {
            var own = x.Shape.Within(node.Shape).Without(separate);
            var offsets = Array.ConvertAll(buffers.Numbers(totals, own), place => place.Offset);
            return new(buffers.Rows(x, [.. separate, .. inner, .. own]), offsets, Shapes.Offsets(own, node.Shape));
        }
        var tiling = new ProductTiling(SideOf(left), SideOf(right), node.Needed?.Values, Shapes.Offsets(separate, node.Shape));
        stages.Add(new ProductStage(tiling, buffers.MemberOf([node.Along]), inner.Size(), buffers.Numbers(totals, separate)));
    }

    /// <summary>The buffer into which a sum or maximum accumulates.</summary>
    private Buffer Accumulator(Reduce node)
    {
        if (schedule.EndsStep(node))
            return buffers.AddTotals(node);
        var (tile, steps) = (buffers.AddTile(node), phases.IsSwept(node) ? phases.Axis!.Length : 1);
        stages.Add(new FillStage(steps, tile.IsTransient, buffers.Rows(tile, [])[0], tile.Size, node.IsMax ? double.NegativeInfinity : 0));
        return tile;
    }

    private void AddMove(Node node)
    {
        var (space, reduce) = (Layouts.Space(node), node as Reduce);
        var (outer, vector, indexes) = (phases.Outer(space), Layouts.VectorAxis(space), reduce?.By ?? ((Gather)node).Indexes);
        var move = reduce is null ? Move.Read : reduce.IsMax ? Move.Max : Move.Add;
        var byGroup = move != Move.Max && indexes is [var link] && link.Shape.Has(vector) && family.Has(link)
            && link.Target == Layouts.VectorAxis((reduce ?? node.Operands[0]).Shape) && (reduce is null || reduce.Over.Length == 1);
        var far = reduce is null ? buffers.Find(node.Operands[0]) : byGroup ? buffers.AddTile(node) : Accumulator(reduce);
        var near = reduce is null ? buffers.Rows(buffers.AddTile(node), outer) : buffers.Rows(node.Operands[0], outer);

        // The far address is a part that the indexes and the lane decide, plus a part that the other axes decide.
        var indexed = outer.Within(Index.ShapeOf(indexes));
        var carried = far.Layout.Without(Index.TargetsOf(indexes)).Without(indexed);
        var farOffsets = Shapes.Offsets(outer, carried, Array.ConvertAll(carried, axis => far.Strides[Array.IndexOf(far.Layout, axis)]));
        var route = new Route(move, buffers.MemberOf(space), near, buffers.Origin(far), farOffsets);
        stages.Add(byGroup ? new GroupStage(route, family.Member(indexes[0].Target), family.GroupStarts(indexes[0])) : new MoveStage(
            route,
            Index.Addresses(vector is null ? indexed : [.. indexed, vector], indexes, far.Layout, far.Strides),
            Array.ConvertAll(Shapes.Offsets(outer, indexed), row => row * (vector?.Length ?? 1))));
    }

    private void AddFused(List<Node> group, Executor executor)
    {
        var space = Layouts.Space(group[0]);
        var (outer, vector) = (phases.Outer(space), Layouts.VectorAxis(space));
        var (code, values) = (new List<Instruction>(2 * group.Count), new Dictionary<Node, int>(2 * group.Count));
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

        int Value(Node x) => values.TryGetValue(x, out var value) ? value : values[x] = Emit(Fetch(x));

        Instruction Fetch(Node x) => x is not Constant && Layouts.VectorAxis(x.Shape) == vector
            ? new(Act.Load, Slot: Slot(pointers, buffers.Rows(x, outer)))
            : new(Act.Broadcast, Slot: Slot(scalars, buffers.Numbers(buffers.Stored(x), x.Shape.Length == 0 ? [] : outer)));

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
            var op = Vectorised.CodeOf(((Elementwise)node).Operation);
            values[node] = op == OpCode.Copy ? x[0] : Emit(new(Act.Compute, op, x[0], x.Length > 1 ? x[1] : -1, x.Length > 2 ? x[2] : -1));
            if (leavesItsStage.Contains(node))
                Emit(new(Act.Store, A: values[node], Slot: Slot(pointers, buffers.Rows(buffers.AddTile(node), outer))));
        }
        stages.Add(new FusedStage(Kernel.Of([.. code]), executor, buffers.MemberOf(space), outer.Size(), [.. pointers], [.. scalars]));
    }
}
