namespace Modeling.Torch;

/// <summary>A tensor on the device, whole or one chunk of it, with the axis that each dimension stands for.</summary>
internal readonly record struct Block(TorchTensor Values, Axis[] Axes)
{
    /// <summary>The order in memory. libtorch vectorises the last dimension, so it should be long even within a chunk.</summary>
    public static Axis[] Layout(Axis[] shape) => shape.Length <= 1 ? shape : [.. shape.OrderBy(Depth).ThenBy(axis => axis.Order)];

    public static long Depth(Axis axis) => axis is { Kind: AxisKind.Nodes, Length: >= 16 } ? int.MaxValue + (long)axis.Length : axis.Length;

    public int Dimension(Axis axis) => Array.IndexOf(Axes, axis);

    public long Length(Axis axis) => Values.size(Dimension(axis));

    /// <summary>A handle of its own to the same memory.</summary>
    public Block Alias() => new(Values.alias(), Axes);

    /// <summary>A view with one dimension for each of <paramref name="order"/>, of length 1 for the axes that the block lacks.</summary>
    public TorchTensor Along(Axis[] order)
    {
        var (view, present) = (Values, order.Within(Axes));
        if (!present.AsSpan().SequenceEqual(Axes))
        {
            var own = Axes;
            view = view.permute(Array.ConvertAll(present, axis => (long)Array.IndexOf(own, axis)));
        }
        for (var i = 0; i < order.Length; i++)
            view = Axes.Has(order[i]) ? view : view.unsqueeze(i);
        return view;
    }

    /// <summary>A view that broadcasts against <paramref name="order"/>, to which libtorch adds leading dimensions itself.</summary>
    public TorchTensor Against(Axis[] order) => order.AsSpan().EndsWith(Axes) ? Values : Along(order);

    /// <summary>One dimension for each group of axes.</summary>
    public TorchTensor Grouped(params Axis[][] groups)
    {
        var self = this;
        var lengths = Array.ConvertAll(groups, group => group.Aggregate(1L, (product, axis) => product * self.Length(axis)));
        return Along([.. groups.SelectMany(group => group)]).reshape(lengths);
    }
}

/// <summary>The lengths of axes within one chunk: <paramref name="Cut"/> is shortened, and the others are whole.</summary>
internal readonly record struct Extent(Axis? Cut, long Length)
{
    public long[] Of(Axis[] axes)
    {
        var (cut, length) = this;
        return Array.ConvertAll(axes, axis => axis == cut ? length : axis.Length);
    }
}
