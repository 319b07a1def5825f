namespace Modeling;

/// <summary>Refuses what cannot fit in memory, before any is taken for it.</summary>
internal static class MemoryLimit
{
    /// <summary>What the runtime may use: the machine's memory, or a container's or a configured limit.</summary>
    private static readonly double Available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Anything smaller fits wherever the runtime starts, which spares small models the question.</summary>
    private const double AlwaysFits = 1 << 24;

    public static bool IsExceededBy(double bytes) => bytes > AlwaysFits && bytes > Available;

    /// <param name="what">Names the thing by its axes, at the start of a sentence.</param>
    /// <param name="bytes">What it needs.</param>
    public static ModelingException Refusal(string what, double bytes) => new(
        $"{what} needs {Gigabytes(bytes)} of memory, but this process has {Gigabytes(Available)}. " +
        "Shorten one of those axes, or sum over it sooner.")
    { IsForSize = true };

    private static string Gigabytes(double bytes) =>
        $"{(bytes < 1e10 ? Wording.Number(bytes / 1e9, 2) : Wording.Number(Math.Round(bytes / 1e9), 12))} GB";
}
