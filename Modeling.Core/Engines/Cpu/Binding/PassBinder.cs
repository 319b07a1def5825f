namespace Modeling;

/// <summary>Gives each stage of a planned pass its kernel, and the addresses of its operands.</summary>
internal sealed class PassBinder(PlannedPass pass, Storage storage, CpuEngine engine)
{
    private readonly Buffers buffers = new(pass, storage);
    private readonly List<Stage> stages = [];

    /// <summary>The number of positions in the sweep that is being bound.</summary>
    private int positions;

    public Pass Bind()
    {
        PassMemory.RequireRoomForAddresses(pass);
        return new(Array.ConvertAll(pass.Sweeps, Bind), pass, buffers, storage, engine);
    }

    private Sweep Bind(PlannedSweep sweep)
    {
        positions = sweep.Along?.Length ?? 1;
        buffers.Sweep = sweep.Along is null ? null : (buffers.Stage + 1, buffers.Stage + sweep.Stages.Length);
        stages.Clear();
        foreach (var stage in sweep.Stages)
            Add(stage);
        return new([.. stages], positions);
    }

    private void Add(PlannedStage stage)
    {
        buffers.Stage++;
        var node = stage.Nodes[0];
        switch (stage.Kind)
        {
            case StageKind.Fused:
                AddFused(stage.Nodes);
                break;
            case StageKind.View:
                buffers.AddView(node);
                break;
            case StageKind.Call:
                AddCall((Primitive)((Elementwise)node).Operation, node.Shape, node.Operands, buffers.AddTile(node));
                break;
            case StageKind.Move:
                AddMove(node);
                break;
            case StageKind.Product:
                AddProduct((Contraction)node);
                break;
            case StageKind.Store:
                AddCall(Repetition.Instance, node.Shape, [node], buffers.Stored(node));
                break;
            default:
                throw new System.Diagnostics.UnreachableException($"A stage of the kind {stage.Kind} has no blocks.");
        }
    }

    /// <summary>The axes other than the vector axis, with the swept one first.</summary>
    private Axis[] Outer(Axis[] shape) =>
        Layouts.Outer(shape) is var outer && outer.Has(pass.Swept) ? [pass.Swept!, .. outer.Without([pass.Swept!])] : outer;

    private void AddCall(Primitive primitive, Axis[] shape, Node[] operands, Buffer result)
    {
        var outer = Outer(shape);
        var places = Array.ConvertAll(operands, operand => buffers.Rows(operand, outer));
        stages.Add(new CallStage(primitive, buffers.MemberOf(shape), places, buffers.Rows(result, outer)));
    }

    private void AddProduct(Contraction node)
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
        if (pass.Homes[node] == Home.Total)
            return buffers.AddTotals(node);
        var (tile, empty) = (buffers.AddTile(node), node.IsMax ? double.NegativeInfinity : 0);
        stages.Add(new FillStage(positions, tile.IsTransient, buffers.Rows(tile, [])[0], tile.Size, empty));
        return tile;
    }

    private void AddMove(Node node)
    {
        var (space, reduce) = (Layouts.Space(node), node as Reduce);
        var (outer, vector, indexes) = (Outer(space), Layouts.VectorAxis(space), reduce?.By ?? ((Gather)node).Indexes);
        var move = reduce is null ? Move.Read : reduce.IsMax ? Move.Max : Move.Add;
        var byGroup = move != Move.Max && indexes is [var link] && link.Shape.Has(vector) && pass.Cuts.Links.ContainsKey(link)
            && link.Target == Layouts.VectorAxis((reduce ?? node.Operands[0]).Shape)
            && (reduce is null || (reduce.Over.Length == 1 && pass.Homes[reduce] != Home.Total));
        var far = reduce is null ? buffers.Find(node.Operands[0]) : byGroup ? buffers.AddTile(node) : Accumulator(reduce);
        var near = reduce is null ? buffers.Rows(buffers.AddTile(node), outer) : buffers.Rows(node.Operands[0], outer);

        // The far address is a part that the indexes and the lane decide, plus a part that the other axes decide.
        var indexed = outer.Within(Index.ShapeOf(indexes));
        var carried = far.Layout.Without(Index.TargetsOf(indexes)).Without(indexed);
        var farOffsets = Shapes.Offsets(outer, carried, Array.ConvertAll(carried, axis => far.Strides[Array.IndexOf(far.Layout, axis)]));
        var route = new Route(move, buffers.MemberOf(space), near, buffers.Origin(far), farOffsets);
        if (byGroup)
        {
            stages.Add(new GroupStage(route, pass.Cuts.Member(indexes[0].Target), pass.Cuts.Links[indexes[0]]));
            return;
        }
        var map = Index.Addresses(vector is null ? indexed : [.. indexed, vector], indexes, far.Layout, far.Strides);
        stages.Add(new MoveStage(route, map, Array.ConvertAll(Shapes.Offsets(outer, indexed), row => row * (vector?.Length ?? 1))));
    }

    private void AddFused(Node[] group)
    {
        var space = Layouts.Space(group[0]);
        var (outer, vector) = (Outer(space), Layouts.VectorAxis(space));
        var (code, values) = (new List<Instruction>(2 * group.Length), new Dictionary<Node, int>(2 * group.Length));
        List<Place[]> pointers = [], scalars = [], totals = [];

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
                var sums = Accumulator(reduce);
                Emit(pass.Homes[reduce] == Home.Total
                    ? new(Act.Total, A: x[0], Slot: Slot(totals, buffers.Numbers(sums, outer)))
                    : new(reduce.IsMax ? Act.MaxInto : Act.AddInto, A: x[0], Slot: Slot(pointers, buffers.Rows(sums, outer))));
                continue;
            }
            var op = Vectorised.CodeOf(((Elementwise)node).Operation);
            values[node] = op == OpCode.Copy ? x[0] : Emit(new(Act.Compute, op, x[0], x.Length > 1 ? x[1] : -1, x.Length > 2 ? x[2] : -1));
            if (pass.Homes[node] != Home.Register)
                Emit(new(Act.Store, A: values[node], Slot: Slot(pointers, buffers.Rows(buffers.AddTile(node), outer))));
        }
        var arguments = new KernelArguments([.. pointers], [.. scalars], [.. totals]);
        stages.Add(new FusedStage(Kernel.Of([.. code]), engine.Executor, buffers.MemberOf(space), outer.Size(), arguments));
    }
}
