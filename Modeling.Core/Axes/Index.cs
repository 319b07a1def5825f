using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>A position on <see cref="Target"/> for each element of <see cref="Shape"/>; -1 is a gap. Equal by content.</summary>
internal sealed partial class Index(Axis[] shape, int[] values, Axis target) : IEquatable<Index>
{
    private bool? covers;
    private bool? hasGaps;

    public Axis[] Shape => shape;

    public int[] Values => values;

    public Axis Target => target;

    public bool HasGaps => hasGaps ??= values.AsSpan().Contains(-1);

    public bool IsAllGaps => !values.AsSpan().ContainsAnyExcept(-1);

    /// <summary>True when every position of the target is reached.</summary>
    public bool Covers => covers ??= !Counts().AsSpan().Contains(0);

    /// <summary>True when this only renames one axis.</summary>
    public bool IsIdentity => shape.Length == 1 && values.Length == target.Length && Ascends(step: 1) && values is [] or [0, ..];

    /// <summary>As <see cref="IsIdentity"/>, but never from a part of an axis onto a whole one, where it would hold by chance.</summary>
    public bool IsRenaming => IsIdentity && shape[0].Partition == target.Partition;

    public static Index Constant(int position, Axis target) => new([], [position], target);

    public static Index Identity(Axis from, Axis to) => new([from], [.. Enumerable.Range(0, from.Length)], to);

    public static Index[] Renaming(Axis[] from, Axis[] to) => [.. to.Zip(from, Identity)];

    /// <summary>Numbers the elements of a shape in the order of flattening, or in that of another layout of the same axes.</summary>
    public static Index Flat(Axis[] shape, Axis[]? layout = null) =>
        new(shape, Shapes.Offsets(shape, layout ?? shape), Axis.Hidden("element", shape.Size()));

    /// <summary>The indexes that change anything when a tensor of some shape is read through them.</summary>
    public static Index[] Effective(Index[] indexes, Axis[] shape) =>
        Array.FindAll(indexes, index => shape.Has(index.Target) && !(index.Shape.Has(index.Target) && index.IsIdentity));

    /// <summary>The shape that a tensor has once it is read through the indexes.</summary>
    public static Axis[] ShapeAfter(Index[] indexes, Axis[] shape) => shape.Without(TargetsOf(indexes)).Union(ShapeOf(indexes));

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
        var space = ShapeAfter(indexes, shape);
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

    /// <summary>
    /// The position that each level of <paramref name="groups"/> has here, or -1 if it has no element; null if a level has two.
    /// Both indexes must have the same shape. Only the elements where <paramref name="counted"/> is not 0 are read.
    /// </summary>
    public Index? Per(Index groups, double[]? counted = null)
    {
        var positions = new int[groups.Target.Length];
        Array.Fill(positions, -1);
        for (var i = 0; i < values.Length; i++)
        {
            var group = groups.Values[i];
            if (group < 0 || values[i] < 0 || counted?[i] == 0)
                continue;
            if (positions[group] >= 0 && positions[group] != values[i])
                return null;
            positions[group] = values[i];
        }
        return new([groups.Target], positions, target);
    }

    public override string ToString() => shape.Length == 0 && values[0] >= 0
        ? target.Describe(values[0])
        : $"{target} of {shape.Describe()}";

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
