namespace Modeling;

/// <summary>Refuses a pass whose blocks cannot fit in memory, as when two long axes stand beside the rows.</summary>
internal static class PassMemory
{
    /// <summary>An address is held once by its operand and once by its stage.</summary>
    private const int BytesForAddress = 16;

    /// <summary>Checks the tables of addresses, and the largest tile, before any is made.</summary>
    public static void RequireRoomForAddresses(PlannedPass pass)
    {
        var (addresses, largestTile) = (0.0, 0.0);
        foreach (var (node, home) in pass.Homes)
        {
            var vectors = home == Home.Register ? 0 : Layouts.Outer(Layouts.Space(node)).Volume();
            addresses += vectors;
            largestTile = Math.Max(largestTile, home == Home.Block ? Layouts.Outer(node.Shape).Volume() : 0);
        }
        Require(pass, largestTile * Layouts.Lanes, copies: 1, BytesForAddress * addresses);
    }

    /// <param name="pass">The pass.</param>
    /// <param name="length">The numbers in one array.</param>
    /// <param name="copies">How many such arrays are in use at once.</param>
    /// <param name="otherBytes">What is needed beside them.</param>
    public static void Require(PlannedPass pass, double length, int copies, double otherBytes = 0)
    {
        // Arrays come from a pool, whose lengths are powers of two.
        var bytes = otherBytes + copies * sizeof(double) * Math.Pow(2, Math.Ceiling(Math.Log2(length + 1)));
        if (length < Array.MaxLength / 2 && !MemoryLimit.IsExceededBy(bytes))
            return;
        var largest = pass.Homes.Keys.Select(Layouts.Space).MaxBy(space => Layouts.Outer(space).Volume())!;
        var what = $"One block of the work over {largest.DescribeWithLengths()}";
        throw MemoryLimit.IsExceededBy(bytes)
            ? MemoryLimit.Refusal(what, bytes)
            : new ModelingException($"{what} needs more than one array can hold. Shorten one of those axes.") { IsForSize = true };
    }
}
