namespace Modeling;

/// <summary>
/// Set operations and addressing for shapes. A shape is an array of axes in <see cref="Axis.Order"/>; the last runs fastest.
/// </summary>
internal static class Shapes
{
    public static Axis[] Of(IEnumerable<Axis> axes) => axes.Aggregate(Array.Empty<Axis>(), (shape, axis) => shape.Union([axis]));

    public static bool Has(this Axis[] shape, Axis? axis)
    {
        foreach (var own in shape)
        {
            if (own == axis)
                return true;
        }
        return false;
    }

    public static bool HasAll(this Axis[] shape, Axis[] axes)
    {
        foreach (var axis in axes)
        {
            if (!shape.Has(axis))
                return false;
        }
        return true;
    }

    public static bool Overlaps(this Axis[] shape, Axis[] axes)
    {
        foreach (var axis in axes)
        {
            if (shape.Has(axis))
                return true;
        }
        return false;
    }

    public static bool SameAs(this Axis[] shape, Axis[] other) => shape == other || (shape.Length == other.Length && shape.HasAll(other));

    public static Axis[] Union(this Axis[] shape, Axis[] other)
    {
        if (shape.HasAll(other))
            return shape;
        if (other.HasAll(shape))
            return other;
        var added = other.Without(shape);
        foreach (var axis in added)
        {
            foreach (var own in shape)
                RefuseClash(own, axis);
        }
        Axis[] union = [.. shape, .. added];
        Array.Sort(union, (a, b) => a.Order.CompareTo(b.Order));
        return union;
    }

    public static Axis[] Without(this Axis[] shape, Axis[] axes) => Filter(shape, axes, keepsShared: false);

    public static Axis[] Within(this Axis[] shape, Axis[] axes) => Filter(shape, axes, keepsShared: true);

    /// <summary>The number of elements, which may be too many to store.</summary>
    public static double Volume(this Axis[] shape)
    {
        var volume = 1.0;
        foreach (var axis in shape)
            volume *= axis.Length;
        return volume;
    }

    /// <summary>The number of elements, which are about to be stored.</summary>
    /// <param name="shape">Their axes.</param>
    /// <param name="what">What a refusal calls them.</param>
    /// <param name="bytesEach">The memory that each takes.</param>
    public static int Size(this Axis[] shape, string what = "A tensor", int bytesEach = sizeof(double))
    {
        var volume = shape.Volume();
        if (volume >= Array.MaxLength - 64)
        {
            throw new ModelingException($"{what} over {shape.Describe()} has {volume:G3} elements, too many to store.")
            { IsForSize = true };
        }
        return MemoryLimit.IsExceededBy(volume * bytesEach)
            ? throw MemoryLimit.Refusal($"{what} over {shape.DescribeWithLengths()}", volume * bytesEach)
            : (int)volume;
    }

    public static int[] Strides(this Axis[] layout)
    {
        var strides = new int[layout.Length];
        for (int i = layout.Length - 1, stride = 1; i >= 0; stride *= layout[i--].Length)
            strides[i] = stride;
        return strides;
    }

    /// <summary>
    /// For each element of <paramref name="space"/>, its offset in <paramref name="layout"/>. Axes that either lacks add nothing.
    /// </summary>
    public static int[] Offsets(Axis[] space, Axis[] layout, int[]? strides = null)
    {
        strides ??= layout.Strides();
        var offsets = new int[space.Size()];
        if (offsets.Length == 0)
            return offsets;
        for (int i = space.Length - 1, filled = 1; i >= 0; filled *= space[i--].Length)
        {
            var stride = Array.IndexOf(layout, space[i]) is >= 0 and var at ? strides[at] : 0;
            for (var next = filled; next < filled * space[i].Length; next++)
                offsets[next] = offsets[next - filled] + stride;
        }
        return offsets;
    }

    /// <summary>
    /// Values laid out as <paramref name="from"/>, reordered and repeated to fill <paramref name="to"/>, and then some spare elements.
    /// </summary>
    public static T[] Rearrange<T>(T[] values, Axis[] from, Axis[] to, int spare = 0)
    {
        var inOrder = from.AsSpan().SequenceEqual(to);
        if (inOrder && (spare == 0 || values.Length >= to.Size() + spare))
            return values;
        var result = new T[to.Size() + spare];
        if (inOrder || to.Length == 0)
        {
            Array.Copy(values, result, to.Size());
            return result;
        }
        var (at, stride) = (0, Array.IndexOf(from, to[^1]) is >= 0 and var last ? from.Strides()[last] : 0);
        foreach (var start in Offsets(to[..^1], from))
        {
            for (var i = 0; i < to[^1].Length; i++)
                result[at++] = values[start + i * stride];
        }
        return result;
    }

    public static int[] Coordinates(this Axis[] layout, int offset)
    {
        var coordinates = new int[layout.Length];
        for (var i = layout.Length - 1; i >= 0; i--)
            (offset, coordinates[i]) = Math.DivRem(offset, layout[i].Length);
        return coordinates;
    }

    /// <summary>An element's name, such as "theta[skill=2,education=1]".</summary>
    public static string NameAt(this Axis[] layout, string name, int offset) =>
        layout.Length == 0 ? name : $"{name}[{string.Join(',', layout.Zip(layout.Coordinates(offset), (axis, at) => axis.Describe(at)))}]";

    public static string DescribeWithLengths(this Axis[] shape) =>
        string.Join(" x ", shape.Select(axis => $"{axis.Name} ({axis.Length})"));

    public static string Describe(this Axis[] shape) => shape.Length == 0 ? "no axis" : string.Join(" x ", shape.Select(axis => axis.Name));

    private static void RefuseClash(Axis a, Axis b)
    {
        if (a.IsHidden || b.IsHidden)
            return;
        if (a.Kind == AxisKind.Rows && b.Kind == AxisKind.Rows && a.Original != b.Original)
        {
            throw new ModelingException(
                $"This expression mixes the rows of two datasets, {a.Source?.Name} ({a.Length} rows) and {b.Source?.Name} " +
                $"({b.Length} rows). Take the columns from one dataset, or link the two through factors that share an axis.");
        }
        if (a.Name == b.Name)
        {
            throw new ModelingException(
                $"This expression has two different axes named '{a.Name}'. Use one axis for both, or give an alias its own name.");
        }
    }

    // Planning calls this for every node many times, so it allocates only a result that differs.
    private static Axis[] Filter(Axis[] shape, Axis[] axes, bool keepsShared)
    {
        var count = 0;
        foreach (var axis in shape)
            count += axes.Has(axis) == keepsShared ? 1 : 0;
        if (count == shape.Length)
            return shape;
        if (count == 0)
            return [];

        var kept = new Axis[count];
        var next = 0;
        foreach (var axis in shape)
        {
            if (axes.Has(axis) == keepsShared)
                kept[next++] = axis;
        }
        return kept;
    }
}
