namespace Modeling.Torch;

/// <summary>
/// Axes that are cut into chunks together, such as rows and persons. Elements that an index links form a cluster, which no cut divides.
/// Work can then go from rows to persons and back within one chunk, in whatever order the rows lie.
/// </summary>
/// <param name="Members">The axes.</param>
/// <param name="Links">The indexes that stay within clusters.</param>
/// <param name="ClusterCount">The number of clusters.</param>
internal sealed record Family(Family.Member[] Members, (Axis From, Index Index)[] Links, int ClusterCount)
{
    public static Family Of(Axis axis, double width) => new([new(axis, width, [.. Enumerable.Range(0, axis.Length)])], [], axis.Length);

    /// <summary>The numbers that each cluster puts into one intermediate result on each of the axes.</summary>
    public double[] Weights()
    {
        var weights = new double[ClusterCount];
        foreach (var member in Members)
        {
            foreach (var cluster in member.Clusters)
                weights[cluster] += member.Width;
        }
        return weights;
    }

    /// <summary>
    /// Joins each element of <paramref name="from"/> to the elements of <paramref name="other"/>, which may be this family, that it
    /// reaches.
    /// </summary>
    public Family Linked(Axis from, Index link, Family other)
    {
        var added = ReferenceEquals(other, this) ? [] : other.Members;
        Member[] members = [.. Members, .. added.Select(member => member.Renumbered(cluster => ClusterCount + cluster))];
        int[] parents = [.. Enumerable.Range(0, ClusterCount + (added.Length == 0 ? 0 : other.ClusterCount))];
        int Root(int cluster)
        {
            while (parents[cluster] != cluster)
                cluster = parents[cluster] = parents[parents[cluster]];
            return cluster;
        }

        int[] ClustersOf(Axis axis) => members.First(member => member.Axis == axis).Clusters;
        var (near, far) = (ClustersOf(from), ClustersOf(link.Target));
        foreach (var (source, target) in Shapes.Offsets(link.Shape, [from]).Zip(link.Values).Where(pair => pair.Second >= 0))
        {
            var (a, b) = (Root(near[source]), Root(far[target]));
            parents[Math.Max(a, b)] = Math.Min(a, b);
        }

        // Clusters keep the order of their first elements, so that sorted rows give chunks that need no copying.
        var (numbers, count) = (new int[parents.Length], 0);
        for (var cluster = 0; cluster < parents.Length; cluster++)
            numbers[cluster] = parents[cluster] == cluster ? count++ : numbers[Root(cluster)];
        members = Array.ConvertAll(members, member => member.Renumbered(cluster => numbers[cluster]));
        return new(members, [.. Links.Union(other.Links), (from, link)], count);
    }

    /// <param name="Axis">The axis.</param>
    /// <param name="Width">The most numbers that an intermediate result has for each of its elements.</param>
    /// <param name="Clusters">The cluster of each element.</param>
    internal sealed record Member(Axis Axis, double Width, int[] Clusters)
    {
        public Member Renumbered(Converter<int, int> number) => this with { Clusters = Array.ConvertAll(Clusters, number) };
    }
}
