namespace Modeling;

/// <summary>Which of a dataset's rows, or of a model's other observations, are in. It narrows while the sample is being chosen.</summary>
internal sealed class Mask(Axis[] shape)
{
    private double[]? kept;
    private bool[]? dropped;

    public Axis[] Shape => shape;

    /// <summary>1 at the elements that are in; null when all are.</summary>
    public Data? Kept { get; private set; }

    /// <summary>How many wanted elements have a missing value.</summary>
    public int Dropped { get; private set; }

    public bool Has(int at) => kept?[at] is not 0;

    public bool WasDropped(int at) => dropped?[at] is true;

    /// <summary>Leaves out the elements that are not wanted, and gives true if any was in.</summary>
    public bool Exclude(Func<int, bool> isUnwanted) => Remove(isUnwanted, isCounted: false);

    /// <summary>Leaves out and counts the elements that have a missing value, and gives true if any was in.</summary>
    public bool Drop(Func<int, bool> isIncomplete) => Remove(isIncomplete, isCounted: true);

    public bool IsSameAs(Mask other) => Kept is null ? other.Kept is null : other.kept.AsSpan().SequenceEqual(kept);

    private bool Remove(Func<int, bool> goes, bool isCounted)
    {
        // The array behind a node never changes, so the mask is copied.
        double[]? next = null;
        var size = shape.Size();
        for (var at = 0; at < size; at++)
        {
            if (!Has(at) || !goes(at))
                continue;
            next ??= kept is null ? [.. Enumerable.Repeat(1.0, size)] : [.. kept];
            next[at] = 0;
            if (isCounted)
            {
                (dropped ??= new bool[size])[at] = true;
                Dropped++;
            }
        }
        if (next is not null)
            (kept, Kept) = (next, new("the sample", shape, next));
        return next is not null;
    }
}
