namespace Modeling;

internal static partial class Levels
{
    /// <summary>A factor of one part of the rows, on the levels that any part has.</summary>
    private static Factor Common(Factor own, IPartition partition)
    {
        var (name, labels, numbers) = (own.Name, own.Axis.Labels, own.Axis.Numbers);
        var named = partition.Gather(labels).SelectMany(part => part);
        Axis axis;
        if (numbers is null)
        {
            string[] all = [.. named.Distinct().Order(StringComparer.Ordinal)];
            axis = new(name, all.Length, AxisKind.Levels, all);
        }
        else
        {
            var levels = partition.Gather(numbers).SelectMany(codes => codes).Zip(named).DistinctBy(level => level.First)
                .OrderBy(level => level.First).ToArray();
            var isNamed = levels.DistinctBy(level => level.Second).Count() == levels.Length;
            string[] common = [.. levels.Select(level => isNamed ? level.Second : Axis.LabelOf(level.First))];
            axis = new(name, levels.Length, AxisKind.Levels, common) { Numbers = [.. levels.Select(level => level.First)] };
        }
        if (axis.Length == 0)
            throw new ModelingException($"Column '{name}' of {own.Over.Source?.Name} has no values, so it has no levels.");
        int[] positions =
            [.. labels.Select((label, at) => numbers is null ? axis.Find(label) : Array.BinarySearch(axis.Numbers!, numbers[at]))];
        return new(name, new Index([own.Axis], positions, axis).Through([own.Index]));
    }
}
