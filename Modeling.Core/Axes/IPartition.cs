using System.Runtime.InteropServices;
using System.Text;

namespace Modeling;

/// <summary>
/// An axis divided among several processes, of which this one holds a part. It is all that the library knows of MPI, outside the folder
/// that implements it. Every process must make the same calls, in the same order.
/// </summary>
internal interface IPartition
{
    /// <summary>Which part this process holds, from 0.</summary>
    int Rank { get; }

    /// <summary>Replaces each value with its sum over the parts, which has the same bits in all.</summary>
    void Sum(double[] values);

    /// <summary>What each part gives, in their order.</summary>
    byte[][] Gather(ReadOnlySpan<byte> own);

    /// <summary>Does some work. If the parts exchange anything in it, then from there on a failure in one is a failure in all.</summary>
    T Together<T>(Func<T> work);

    /// <summary>The error for something that needs the whole axis, with its remedy.</summary>
    /// <param name="need">What was asked for.</param>
    /// <param name="subject">The name of the axis, the parameter or the task concerned, if the message has one.</param>
    ModelingException Refusal(WholeAxisNeed need, string subject = "");
}

/// <summary>What cannot be done with only a part of an axis.</summary>
internal enum WholeAxisNeed
{
    Numbering,
    Alias,
    OwnDraws,
    Lag,
    Join,
    Picking,
    OwnParameter,
    TotalInModel,
    TotalInFunction,
    GroupSum,
    ResultForEach,
    EstimateForEach,
    OneModel,
    SameMoments,
    WholeStep,
    WholeEquation,
    Hac,
    ClassicalMoments,
    CentredWindmeijer,
    MicrodataTargets,
    UpdatingWithClusters,
    WindmeijerWithClusters,
    SimulationNoise,
    SampledData,
    Replication,
}

/// <summary>What follows from the members of a partition. Each does the plain thing without one.</summary>
internal static class Partitions
{
    /// <summary>The partition that some axis has, if any.</summary>
    public static IPartition? Partition(this Axis[] shape)
    {
        foreach (var axis in shape)
        {
            if (axis.Partition is { } partition)
                return partition;
        }
        return null;
    }

    /// <summary>Throws if there is a partition.</summary>
    public static void Forbid(this IPartition? partition, WholeAxisNeed need, string subject = "")
    {
        if (partition is not null)
            throw partition.Refusal(need, subject);
    }

    /// <summary>Does some work in which a failure in one part is a failure in all, from its very start.</summary>
    public static T InStep<T>(this IPartition? partition, Func<T> work) => partition is null ? work() : partition.Together(() =>
    {
        partition.Sum([0]);
        return work();
    });

    /// <summary>Throws in every part unless all give the same text.</summary>
    public static void RequireSame(this IPartition partition, string own, WholeAxisNeed need)
    {
        if (Array.Exists(partition.Gather(own), other => other != own))
            throw partition.Refusal(need);
    }

    /// <summary>The values, each added up over the parts.</summary>
    public static double[] Summed(this IPartition? partition, params double[] values)
    {
        partition?.Sum(values);
        return values;
    }

    public static T[][] Gather<T>(this IPartition partition, T[] own)
        where T : unmanaged =>
        Array.ConvertAll(partition.Gather(MemoryMarshal.AsBytes(own.AsSpan())), bytes => MemoryMarshal.Cast<byte, T>(bytes).ToArray());

    public static string[] Gather(this IPartition partition, string own) =>
        Array.ConvertAll(partition.Gather((ReadOnlySpan<byte>)Encoding.UTF8.GetBytes(own)), Encoding.UTF8.GetString);

    public static string[][] Gather(this IPartition partition, IReadOnlyList<string> own) => Array.ConvertAll(
        partition.Gather(string.Concat(own.Select(label => Uri.EscapeDataString(label) + ' '))),
        text => Array.ConvertAll(text.Split(' ')[..^1], Uri.UnescapeDataString));

    /// <summary>
    /// True when the counted elements of each group have one position in an index, in all the parts. The index must lead to an axis that
    /// the parts have in common.
    /// </summary>
    public static bool IsConstantWithin(this Index index, Index groups, double[]? counted = null)
    {
        var own = index.Per(groups, counted);
        if (groups.Shape.Partition() is not { } partition)
            return own is not null;
        if (partition.Summed(own is null ? 1 : 0)[0] > 0)
            return false;
        var parts = groups.Target.Partition is null ? partition.Gather(own!.Values) : [];
        bool Agree(int group) => parts.Select(part => part[group]).Where(position => position >= 0).Distinct().Count() <= 1;
        return Enumerable.Range(0, groups.Target.Length).All(Agree);
    }

    /// <summary>The values that any part has, in ascending order.</summary>
    public static long[] Union(this IPartition? partition, long[] own) =>
        [.. (partition?.Gather(own).SelectMany(values => values) ?? own).Distinct().Order()];
}
