using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>A position on <see cref="Target"/> for each element of <see cref="Shape"/>; -1 is a gap. Equal by content.</summary>
internal sealed class Index(Axis[] shape, int[] values, Axis target) : IEquatable<Index>
{
    private bool? covers;
    private bool? hasGaps;
    private Tensor? asTensor;

    public Axis[] Shape => shape;

    public int[] Values => values;

    public Axis Target => target;

    public bool HasGaps => hasGaps ??= values.AsSpan().Contains(-1);

    /// <summary>True when every position of the target is reached.</summary>
    public bool Covers => covers ??= !Counts().AsSpan().Contains(0);

    /// <summary>True when this only renames one axis.</summary>
    public bool IsIdentity => shape.Length == 1 && values.Length == target.Length && Ascends(step: 1) && values is [] or [0, ..];

    /// <summary>The positions as numbers, with -1 at the gaps.</summary>
    public Tensor AsTensor =>
        asTensor ??= shape.Length == 0 ? values[0] : new Data(target.Name, shape, Array.ConvertAll(values, v => (double)v));

    public static Index Constant(int position, Axis target) => new([], [position], target);

    public static Index Identity(Axis from, Axis to) => new([from], [.. Enumerable.Range(0, from.Length)], to);

    /// <summary>Numbers the elements of a shape in the order of flattening.</summary>
    public static Index Flat(Axis[] shape) => new(shape, [.. Enumerable.Range(0, shape.Size())], Axis.Hidden("element", shape.Size()));

    public static Axis[] ShapeOf(Index[] indexes) => indexes.Aggregate(Array.Empty<Axis>(), (union, index) => union.Union(index.Shape));

    public static Axis[] TargetsOf(Index[] indexes) => Shapes.Of(indexes.Select(index => index.Target));

    /// <summary>
    /// For each element of <paramref name="space"/>, the offset in <paramref name="layout"/> that it stands for, or -1.
    /// The indexes give the positions on their targets; other axes of the layout keep the element's own.
    /// </summary>
    public static int[] Addresses(Axis[] space, Index[] indexes, Axis[] layout, int[]? strides = null)
    {
        strides ??= layout.Strides();
        int StrideOf(Axis axis) => Array.IndexOf(layout, axis) is >= 0 and var at ? strides[at] : 0;
        var carried = layout.Without(TargetsOf(indexes)).Within(space);
        if (indexes is [var only] && carried.Length == 0 && StrideOf(only.Target) == 1)
            return only.Over(space);

        var addresses = Shapes.Offsets(space, carried, Array.ConvertAll(carried, StrideOf));
        foreach (var index in indexes)
        {
            var (positions, stride) = (index.Over(space), StrideOf(index.Target));
            for (var i = 0; i < addresses.Length; i++)
                addresses[i] = (addresses[i] | positions[i]) < 0 ? -1 : addresses[i] + stride * positions[i];
        }
        return addresses;
    }

    public int[] Over(Axis[] space) => Shapes.Rearrange(values, shape, space);

    /// <summary>This index read through others, as a gather reads a tensor.</summary>
    public Index Through(Index[] indexes)
    {
        indexes = Array.FindAll(indexes, index => shape.Has(index.Target));
        if (indexes.Length == 0)
            return this;
        var space = shape.Without(TargetsOf(indexes)).Union(ShapeOf(indexes));
        return new(space, Array.ConvertAll(Addresses(space, indexes, shape), address => address < 0 ? -1 : values[address]), target);
    }

    public Index Onto(Axis other) => other == target ? this : new(shape, values, other);

    /// <summary>How many elements reach each position of the target.</summary>
    public int[] Counts()
    {
        var counts = new int[target.Length];
        foreach (var value in values)
        {
            if (value >= 0)
                counts[value]++;
        }
        return counts;
    }

    /// <summary>True when each value exceeds the one before by at least <paramref name="step"/>.</summary>
    public bool Ascends(int step)
    {
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] - values[i - 1] < step)
                return false;
        }
        return true;
    }

    public bool Equals(Index? other) => other is not null && target == other.Target && shape.SameAs(other.Shape)
        && (values == other.Values || values.AsSpan().SequenceEqual(other.Values));

    public override bool Equals(object? obj) => Equals(obj as Index);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(target);
        hash.AddBytes(MemoryMarshal.AsBytes(values.AsSpan(0, Math.Min(values.Length, 32))));
        return hash.ToHashCode();
    }
}
