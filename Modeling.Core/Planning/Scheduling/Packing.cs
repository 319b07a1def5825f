namespace Modeling;

/// <summary>Lays buffers out in one stretch of memory. Each takes the place of an earlier one of its size that has ended, if any.</summary>
internal sealed class Packing
{
    private readonly Dictionary<int, PriorityQueue<long, int>> placed = [];

    public long Size { get; private set; }

    /// <summary>The offset of a buffer that is used from one step to another. They must come in the order of their first steps.</summary>
    public long Place(int size, int first, int last)
    {
        // A single number is not worth the search.
        if (size == 1)
            return PlaceForGood(size);
        var alike = placed.TryGetValue(size, out var known) ? known : placed[size] = new();
        var offset = alike.TryPeek(out _, out var ended) && ended < first ? alike.Dequeue() : PlaceForGood(size);
        alike.Enqueue(offset, last);
        return offset;
    }

    /// <summary>The offset of a buffer that shares with no other.</summary>
    public long PlaceForGood(int size)
    {
        Size += size;
        return Size - size;
    }
}
