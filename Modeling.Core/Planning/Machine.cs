namespace Modeling;

/// <summary>All that the planner knows of an engine.</summary>
/// <param name="Select">Rewrites a graph in the operations that the engine has.</param>
/// <param name="BlockBudget">
/// The numbers that a block may hold: in all its results together if loops are fused, and else in the largest.
/// </param>
internal sealed record Machine(Func<Node[], Node[]> Select, double BlockBudget)
{
    /// <summary>Says which operations can share a loop; null for an engine that runs one operation at a time.</summary>
    public Func<Operation, bool>? Fuses { get; init; }

    /// <summary>A block has at least this many rows, whatever the budget, and a whole number of times as many as there are lanes.</summary>
    public int ShortestBlock { get; init; } = 1;

    /// <summary>The same for a block that holds a matrix product.</summary>
    public int ShortestProduct { get; init; } = 1;

    public int LongestBlock { get; init; } = int.MaxValue;

    public int Lanes { get; init; } = 1;

    /// <summary>Short axes are written out label by label beside this many elements of the others, if loops are fused.</summary>
    public int UnrollsFrom { get; init; }
}
