namespace Modeling;

/// <summary>
/// How a plan lays tensors out. Axes have one ranking, and a tensor's top axis is cut into blocks, runs fastest and fills the lanes.
/// So an operand either lacks its consumer's vector axis, and is one number to it, or is contiguous along it.
/// </summary>
internal static class Layouts
{
    /// <summary>The widest vector, in doubles.</summary>
    public const int Lanes = 8;

    public static Axis? VectorAxis(Axis[] shape)
    {
        Axis? top = null;
        foreach (var axis in shape)
        {
            if (top is null || Rank(axis) > Rank(top))
                top = axis;
        }
        return top;
    }

    /// <summary>The axes other than the vector axis.</summary>
    public static Axis[] Outer(Axis[] shape) => shape.Length <= 1 ? [] : shape.Without([VectorAxis(shape)!]);

    public static Axis[] Of(Axis[] shape) => shape.Length <= 1 ? shape : [.. Outer(shape), VectorAxis(shape)!];

    /// <summary>The axes that computing a node loops over. A product takes whole tiles, and keeps its other loops to itself.</summary>
    public static Axis[] Space(Node node) => node switch
    {
        Reduce reduce => reduce.Space,
        Contraction product => [product.Along],
        _ => node.Shape,
    };

    /// <summary>True for a node that only relabels whole vectors of its operands, and so needs no work.</summary>
    public static bool IsView(Node node) => node is Stack ? !IsWhole(node) : node is Gather gather && KeepsVectors(gather);

    /// <summary>True for a node that cannot be computed block by block.</summary>
    public static bool IsWhole(Node node) => node is LinearSolve or MatrixFactor or EngineNode { ReadsWholeOperands: true }
        || (node is Stack stack && stack.Along == VectorAxis(node.Shape));

    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    public static unsafe double* Aligned(double* address) => (double*)(((nint)address + 63) & ~63);

    private static bool KeepsVectors(Gather gather) => VectorAxis(gather.Shape) is { } axis && axis == VectorAxis(gather.Operands[0].Shape)
        && Array.TrueForAll(gather.Indexes, index => index.Target != axis && !index.Shape.Has(axis) && !index.HasGaps);

    // Rows come first, then groups of rows, then length. Among equals, VectorAxis keeps the first declared.
    private static long Rank(Axis axis) => axis.Length + axis.Kind switch
    {
        AxisKind.Rows => 2L << 32,
        AxisKind.Levels when axis.Length >= 2 * Lanes => 1L << 32,
        _ => 0,
    };
}
