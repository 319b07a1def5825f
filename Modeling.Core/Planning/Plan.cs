namespace Modeling;

/// <summary>How some expressions are computed. It is plain data, which the <see cref="Planner"/> makes and an engine executes.</summary>
/// <param name="Inputs">The variables, in the order of their values.</param>
/// <param name="Outputs">What is computed. Each is among the stored tensors.</param>
/// <param name="Passes">The work, in order.</param>
/// <param name="Stored">Every tensor that is held whole.</param>
/// <param name="ArenaSize">The numbers that those other than data need together, when each takes the place of one that has ended.</param>
internal sealed record Plan(Node[] Inputs, Node[] Outputs, PlannedPass[] Passes, Dictionary<Node, StoredTensor> Stored, long ArenaSize)
{
    /// <summary>Refuses the plan, naming its largest tensor, if an engine would need more memory for it than there is.</summary>
    /// <param name="bytes">What the engine needs.</param>
    public void RequireRoom(double bytes)
    {
        if (MemoryLimit.IsExceededBy(bytes))
            throw MemoryLimit.Refusal(DescribeStorage(), bytes);
    }

    /// <summary>The subject of a sentence about the memory that the plan needs.</summary>
    public string DescribeStorage()
    {
        var largest = Stored.Keys.MaxBy(node => StoredTensor.IsResident(node) ? 0 : node.Shape.Volume())!;
        return $"Storing the model's intermediate results, of which the largest runs over {largest.Shape.DescribeWithLengths()},";
    }

    public override string ToString() => PlanText.Of(this);
}

/// <summary>A tensor that is held whole, from the pass that writes it to the last that reads it.</summary>
/// <param name="Size">The number of its elements.</param>
/// <param name="First">The pass that writes it; -1 for a leaf.</param>
internal sealed record StoredTensor(int Size, int First)
{
    /// <summary>The last pass that reads it, or the number of passes if it must outlast them.</summary>
    public int Last { get; set; }

    /// <summary>Its place in the arena, unless it is resident.</summary>
    public long Offset { get; set; }

    /// <summary>True for data, which stay with the engine from one run to the next.</summary>
    public static bool IsResident(Node node) => node.Operands.Length == 0 && node is not (Variable or Constant);
}

/// <summary>Work that is done for one block after another. Blocks are independent, except that they add to the same totals.</summary>
/// <param name="Results">The tensors that it stores.</param>
/// <param name="Cuts">The blocks.</param>
/// <param name="Swept">The axis of those sweeps that have one.</param>
/// <param name="Sweeps">The work on one block, in order.</param>
/// <param name="Homes">The nodes that it computes, and how long each value is needed.</param>
/// <param name="Work">The cost of it all, in additions.</param>
internal sealed record PlannedPass(Node[] Results, Cuts Cuts, Axis? Swept, PlannedSweep[] Sweeps, Dictionary<Node, Home> Homes, double Work)
{
    public IEnumerable<PlannedStage> Stages => Sweeps.SelectMany(sweep => sweep.Stages);
}

/// <summary>Stages that may all run for one position of an axis, such as a draw, before any runs for the next.</summary>
/// <param name="Along">The axis; null for stages that run once.</param>
/// <param name="Stages">The stages, in order.</param>
internal sealed record PlannedSweep(Axis? Along, PlannedStage[] Stages);

/// <summary>One instruction of a pass. Only a fused loop, and solves that share a matrix, have several nodes.</summary>
internal sealed record PlannedStage(StageKind Kind, Node[] Nodes);

internal enum StageKind
{
    /// <summary>Arithmetic and sums over one space, in one loop.</summary>
    Fused,

    /// <summary>Another name for values that are there already.</summary>
    View,

    /// <summary>An elementwise operation on its own.</summary>
    Call,

    /// <summary>A gather, or a sum or maximum that no loop takes in.</summary>
    Move,

    /// <summary>A <see cref="Contraction"/>.</summary>
    Product,

    /// <summary>Copies the block's part of a result into the stored tensor.</summary>
    Store,

    /// <summary>A node that reads and writes whole tensors. It is the only stage of its pass.</summary>
    Whole,
}

/// <summary>How long a pass holds a value.</summary>
internal enum Home
{
    /// <summary>Within one fused loop.</summary>
    Register,

    /// <summary>For one position of a sweep.</summary>
    Position,

    /// <summary>For one block.</summary>
    Block,

    /// <summary>Through all the blocks, each of which adds to it.</summary>
    Total,
}

/// <summary>The blocks of a pass. Several axes are cut together where each block holds whole groups of rows.</summary>
/// <param name="Axes">The rows, and then their groups. Work on scalars has none.</param>
/// <param name="Starts">For each of those, where each block starts, and then its end.</param>
/// <param name="Links">The indexes that stay within blocks, each with the first element of each of its groups.</param>
internal sealed record Cuts(Axis[] Axes, int[][] Starts, Dictionary<Index, int[]> Links)
{
    public int Count => Starts[0].Length - 1;

    /// <summary>The number of an axis among those that are cut; 0 for any other.</summary>
    public int Member(Axis? axis) => Math.Max(Array.IndexOf(Axes, axis), 0);

    /// <summary>The length of the longest block on one of the axes.</summary>
    public int Longest(int member)
    {
        var (starts, longest) = (Starts[member], 0);
        for (var block = 1; block < starts.Length; block++)
            longest = Math.Max(longest, starts[block] - starts[block - 1]);
        return longest;
    }
}
