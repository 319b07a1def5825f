using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>
/// Sums terms over axes along which their coordinates change. The different coordinates that reach one element of the sum are kept
/// apart along a hidden axis of slots. Such axes are reused, so that terms with the same coordinates can merge.
/// </summary>
internal sealed class Slots
{
    /// <summary>With fewer groups, a table of each one's own coordinates costs little, and keeps every zero out of the result.</summary>
    private const int ManyGroups = 2048;

    /// <summary>Groups share their slots if on average each reads this share of all the coordinates that any does.</summary>
    private const double FullEnough = 0.5;

    private readonly Dictionary<Axis, List<Axis>> aliases = [];
    private readonly Dictionary<int, Axis> byLength = [];

    public Term Sum(Term term, Axis[] over, params Index[] by)
    {
        var moving = term.Position.Shape.Within(over);
        if (moving.Length == 0)
            return term with { Coefficient = term.Coefficient.Sum(over, by) };

        var (slot, position) = Assign(term, moving, by);
        if (by.Length > 0 || slot.Target.Length < moving.Union(term.Slots).Volume())
            return new(term.Coefficient.Sum(over.Union(term.Slots), [.. by, slot]), position, [slot.Target]);

        // All coordinates differ, as in a linear index: the summed axes themselves serve as slots, at no cost.
        var taken = term.Slots;
        var renamed = term.Renamed(moving, Array.ConvertAll(moving, axis => FreeAlias(axis, ref taken)));
        return renamed with { Coefficient = renamed.Coefficient.Sum(over.Without(moving)) };
    }

    /// <summary>The same derivative with coordinates that do not change along <paramref name="axes"/>.</summary>
    public Term MakeConstantAlong(Term term, Axis[] axes)
    {
        var moving = term.Position.Shape.Within(axes);
        if (moving.Length == 0)
            return term;
        var (slot, position) = Assign(term, moving, []);
        return new(term.Coefficient.Sum(term.Slots, slot), position, [slot.Target]);
    }

    /// <summary>
    /// Numbers the distinct coordinates within each element of the sum. Gives each old entry's slot, and each slot's coordinate.
    /// </summary>
    private (Index Slot, Index Position) Assign(Term term, Axis[] moving, Index[] by)
    {
        var sources = Index.ShapeOf(by);
        var space = term.Position.Shape.Union(sources);
        var groupShape = space.Without(moving.Union(term.Slots).Union(sources)).Union(Index.TargetsOf(by));
        var (positions, groups) = (term.Position.Over(space), Index.Addresses(space, by, groupShape));

        // A linked list of each group's entries, less those that repeat the one before.
        var (first, next) = (new int[groupShape.Size()], new int[positions.Length]);
        Array.Fill(first, -1);
        for (var i = 0; i < positions.Length; i++)
        {
            if ((positions[i] | groups[i]) >= 0 && (first[groups[i]] < 0 || positions[first[groups[i]]] != positions[i]))
                (next[i], first[groups[i]]) = (first[groups[i]], i);
        }

        var (distinct, starts, seenBy) = (new List<int>(), new int[first.Length + 1], new int[term.Position.Target.Length]);
        for (var group = 0; group < first.Length; starts[++group] = distinct.Count)
        {
            for (var i = first[group]; i >= 0; i = next[i])
            {
                if (seenBy[positions[i]] <= group)
                    distinct.Add(positions[i]);
                seenBy[positions[i]] = group + 1;
            }
        }

        // A coordinate that some group has read is marked by now.
        if (first.Length >= ManyGroups && distinct.Count > FullEnough * first.Length * (seenBy.Length - seenBy.AsSpan().Count(0)))
            return Shared(term.Position, seenBy);

        for (var group = 0; group < first.Length; group++)
            distinct.Sort(starts[group], starts[group + 1] - starts[group], null);
        var slots = new int[positions.Length];
        for (var i = 0; i < slots.Length; i++)
        {
            slots[i] = (positions[i] | groups[i]) < 0
                ? -1
                : CollectionsMarshal.AsSpan(distinct)[starts[groups[i]]..starts[groups[i] + 1]].BinarySearch(positions[i]);
        }

        var axis = OfLength(starts.Skip(1).Zip(starts, (end, start) => end - start).Append(1).Max());
        Axis[] layout = [.. groupShape, axis];
        var table = new int[layout.Size()];
        Array.Fill(table, -1);
        for (var group = 0; group < first.Length; group++)
            distinct.CopyTo(starts[group], table, group * axis.Length, starts[group + 1] - starts[group]);
        var shape = groupShape.Union([axis]);
        return (new(space, slots, axis), new(shape, Shapes.Rearrange(table, layout, shape), term.Position.Target));
    }

    /// <summary>The same slots for every group, as for the constants of alternatives. Their sums are then dense, with no index.</summary>
    /// <param name="position">Each entry's coordinate.</param>
    /// <param name="marks">Not zero at the coordinates that are read.</param>
    private (Index Slot, Index Position) Shared(Index position, int[] marks)
    {
        int[] read = [.. Enumerable.Range(0, marks.Length).Where(coordinate => marks[coordinate] != 0)];
        var axis = OfLength(read.Length);
        var slotOf = new int[marks.Length];
        Array.Fill(slotOf, -1);
        for (var slot = 0; slot < read.Length; slot++)
            slotOf[read[slot]] = slot;
        var slots = Array.ConvertAll(position.Values, coordinate => coordinate < 0 ? -1 : slotOf[coordinate]);
        return (new(position.Shape, slots, axis), new([axis], read, position.Target));
    }

    private Axis OfLength(int length) => byLength.TryGetValue(length, out var axis) ? axis : byLength[length] = Axis.Hidden("slot", length);

    private Axis FreeAlias(Axis axis, ref Axis[] taken)
    {
        var known = aliases.TryGetValue(axis.Original, out var list) ? list : aliases[axis.Original] = [];
        var used = taken;
        if (known.Find(alias => !used.Has(alias)) is not { } free)
            known.Add(free = axis.HiddenAlias());
        taken = taken.Union([free]);
        return free;
    }
}
