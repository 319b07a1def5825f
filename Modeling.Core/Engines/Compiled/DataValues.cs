namespace Modeling;

/// <summary>Computes nodes that depend on data alone.</summary>
internal static class DataValues
{
    /// <summary>The values in the order of flattening. A total over a partitioned axis is that of all its parts.</summary>
    public static double[] ToArray(this Node x) => PartialSums.Finished(x, Engine.Default, [], []).OwnValues();

    /// <summary>As <see cref="ToArray"/>, but a sum takes only the part of an axis that this process holds.</summary>
    public static double[] OwnValues(this Node x) => OwnValues([x])[0];

    /// <summary>The same for several nodes, which share their work.</summary>
    public static double[][] OwnValues(Node[] nodes)
    {
        using var session = Engine.Default.Open();
        return session.Evaluate(nodes);
    }

    /// <summary>The sum of a node's elements over some axes, which include its own.</summary>
    public static double Total(this Node x, Axis[] shape)
    {
        // Every part makes the same exchanges, whether or not its own x is a constant.
        var own = x is Constant constant
            ? constant.Value * shape.Volume()
            : Reduce.Sum(PartialSums.Finished(x, Engine.Default, [], []), shape).OwnValues()[0];
        return shape.Partition().Summed(own)[0];
    }
}
