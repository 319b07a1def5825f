namespace Modeling;

internal enum Act
{
    /// <summary>Reads a vector at a pointer.</summary>
    Load,

    /// <summary>Repeats a scalar in every lane.</summary>
    Broadcast,
    Compute,
    Store,
    AddInto,
    MaxInto,

    /// <summary>Adds A, or A times B with one rounding, to the <see cref="LogicalLanes"/> of a total.</summary>
    Total,

    /// <summary>For the interpreter alone: the operation on C and the product of A and B.</summary>
    WithProduct,
    Nothing,
}

/// <summary>
/// One step of a kernel. A, B, C and D number earlier instructions, or are -1. The slot numbers a pointer, a scalar or a total.
/// </summary>
internal readonly record struct Instruction(
    Act Act, OpCode Code = OpCode.Copy, int A = -1, int B = -1, int C = -1, int D = -1, int Slot = -1)
{
    public int[] Reads => D >= 0 ? [A, B, C, D] : C >= 0 ? [A, B, C] : B >= 0 ? [A, B] : A >= 0 ? [A] : [];
}
