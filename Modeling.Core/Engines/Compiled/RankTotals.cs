namespace Modeling;

/// <summary>
/// Sums over rows that are split across ranks. An engine sees one rank's share, so each such total is completed before it is used.
/// </summary>
internal static class RankTotals
{
    /// <summary>
    /// The expression with each total in its place for all ranks' rows: its value at the space's start, and its slope there.
    /// </summary>
    public static Tensor Complete(Tensor x, ParameterSpace space, Engine engine, bool withSlopes = false) => RowSplit.Of([x]) is { } split
        ? RowSplit.Together(() =>
            Graph.Rewrite([x], _ => true, node => IsTotal(node) ? Completed((Reduce)node, space, engine, split, withSlopes) : node)[0])
        : x;

    /// <summary>Refuses expressions in which one rank's rows would need another's.</summary>
    public static void RequireNone(Tensor[] roots, string where)
    {
        if (Graph.Order(roots).Find(IsTotal) is not Reduce total)
            return;
        throw total.By is [{ Target: var groups }, ..]
            ? RowSplit.Refusal($"A sum by '{groups}' in {where}", $"Keep each level's rows on one rank, with by: \"{groups}\".")
            : RowSplit.Refusal($"A sum over all rows in {where}", "If it has no parameter, compute it first, with ToArray or With.");
    }

    /// <summary>True for a sum or maximum over all ranks' rows. Any other operation across them is refused.</summary>
    private static bool IsTotal(Tensor node)
    {
        var isSplit = RowSplit.Of(node.Shape) is not null;
        var crosses = node switch
        {
            Parameter parameter when isSplit => throw RowSplit.Refusal(
                $"A parameter for each {node.Shape.Describe()}, as '{parameter.Name}' is,",
                    "Each rank has only its own. Difference such effects out."),
            Reduce reduce => isSplit && RowSplit.Of(reduce.Over) is not null && RowSplit.Of(Index.TargetsOf(reduce.By)) is null,
            Gather gather => Array.Exists(gather.Indexes, index => index.Target.Split is not null && RowSplit.Of(index.Shape) is null),
            _ => RowSplit.Of(node.Couples) is not null
                || (!isSplit && Array.Exists(node.Operands, operand => RowSplit.Of(operand.Shape) is not null)),
        };
        return crosses
            ? throw RowSplit.Refusal("Picking one row or group, or solving an equation across them,", "Each rank has only its own.")
            : !isSplit && node is Reduce total && RowSplit.Of(total.Over) is not null;
    }

    private static Tensor Completed(Reduce total, ParameterSpace space, Engine engine, RowSplit split, bool withSlopes)
    {
        using var workspace = new Workspace(engine, [.. space.Parameters], total.IsMax ? null : split);
        var (inputs, size) = (space.Bind(space.Start), total.Shape.Size());
        Data Value(double[] values) => new("a total over all ranks", total.Shape, values);
        if (total.IsMax)
            return Value(split.Gather(workspace.Evaluate(inputs, total)[0][..size]).Aggregate((a, b) => [.. a.Zip(b, Math.Max)]));
        if (!withSlopes || space.Count == 0 || total.IsDataOnly)
            return Value(workspace.Evaluate(inputs, total)[0]);

        var (values, jacobian) = new CompiledVector(workspace, Coordinates.Of(total), Coordinates.Of(space)).Jacobian(inputs);
        var (axis, shape) = (space.Axis, total.Shape.Union([space.Axis]));
        var slopes = new Data("its slopes", shape, Shapes.Rearrange(jacobian.ToMatrix().Values, [.. total.Shape, axis], shape));

        // Tied elements share a coordinate, which is their mean.
        Tensor ByCoordinate(Func<Tensor, Tensor> each) =>
            space.Coordinates.Aggregate(
                (Tensor)0, (sum, part) => sum + Reduce.Sum(each(part.Variable), part.Variable.Shape, part.Positions));
        var move = ByCoordinate(parameter => parameter) / ByCoordinate(_ => 1) - new Data("the estimates", [axis], space.Start);
        return Primitives.Add.Of(Value(values), Reduce.Sum(slopes * move, [axis]));
    }
}

/// <summary>Adds up an evaluator's results over the ranks, whose matrices may store different entries.</summary>
internal sealed class RankSum(RowSplit split)
{
    private (SparseMatrix Union, int[] Places)? pattern;

    public (double[][] Tensors, SparseMatrix Matrix) Of(double[][] tensors, SparseMatrix own)
    {
        var (union, places) = pattern ??= Join(own);
        var all = new double[union.StoredCount + tensors.Sum(tensor => tensor.Length)];
        for (var i = 0; i < places.Length; i++)
            all[places[i]] = own.Values[i];
        var (at, ranges) = (union.StoredCount, new Range[tensors.Length]);
        for (var i = 0; i < tensors.Length; at += tensors[i++].Length)
            tensors[i].CopyTo(all.AsSpan(ranges[i] = at..(at + tensors[i].Length)));
        split.Sum(all);
        return (Array.ConvertAll(ranges, range => all[range]), union.WithValues(all[..union.StoredCount]));
    }

    private (SparseMatrix, int[]) Join(SparseMatrix own)
    {
        long[] keys = [.. own.Entries().Select(entry => ((long)entry.Row << 32) + entry.Column)];
        var all = own.RowCount == 0 ? [] : split.Union(keys);
        var starts = SparseMatrix.GroupStarts(Array.ConvertAll(all, key => (int)(key >> 32)), own.RowCount);
        var union = new SparseMatrix(own.ColumnCount, starts, Array.ConvertAll(all, key => (int)key), new double[all.Length]);
        return (union, Array.ConvertAll(keys, key => Array.BinarySearch(all, key)));
    }
}
