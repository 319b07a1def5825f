using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Axes of columns. The same names in the same order are the same axis, so coefficients apply to any dataset with those columns.
/// Other axes flatten in the order of their making. This one may have been made by unrelated work, so each tensor carries its place:
/// the moment at which its own dataset was asked for those columns. Asking again while one model is written gives the first moment.
/// </summary>
internal static class ColumnAxes
{
    private static readonly ConcurrentDictionary<string, Axis> Known = new();

    /// <summary>For each dataset, the last place that each axis was given.</summary>
    [ThreadStatic]
    private static ConditionalWeakTable<Axis, Dictionary<Axis, ColumnPlace>>? asked;

    /// <summary>The place that each axis had in the tensor that last gave it out, for whatever is then made along it.</summary>
    [ThreadStatic]
    private static Dictionary<Axis, long>? lastGiven;

    /// <summary>Some named parts, side by side.</summary>
    public static Tensor Stack(string[] names, Tensor[] parts)
    {
        if (names.Length == 0)
            throw new ModelingException("Name at least one column.");
        if (names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"The column '{repeated}' is listed twice.");
        var axis = Known.GetOrAdd(
            string.Join('\0', names),
            _ => new Axis($"columns({string.Join(", ", names)})", names.Length, AxisKind.Columns, [.. names]) { HasBareLabels = true });
        if (Array.Exists(parts, part => part.Shape.Has(axis)))
            throw new ModelingException($"A part of these columns already has the axis '{axis}'. Give them other names.");

        var rows = parts.SelectMany(part => part.Shape).FirstOrDefault(own => own.Kind == AxisKind.Rows);
        var places = rows is null ? [] : (asked ??= []).GetOrCreateValue(rows.Origin);
        if (places.GetValueOrDefault(axis) is not { HasBeenComputed: false } place)
            places[axis] = place = new();
        return new Stacking(axis, parts, place);
    }

    /// <summary>Notes that a tensor's axes are being handed to the user.</summary>
    public static void GiveOut(Tensor tensor)
    {
        foreach (var axis in tensor.Shape.Where(IsShared))
            (lastGiven ??= [])[axis] = PlaceOf(axis, [tensor]);
    }

    /// <summary>The places of a new node's axes; null if it has no axis of columns.</summary>
    public static long[]? PlacesIn(Axis[] shape, Tensor[] operands) =>
        Array.Exists(shape, IsShared) ? [.. shape.Select(axis => PlaceOf(axis, operands))] : null;

    /// <summary>Axes in the order of flattening that they have in some tensors.</summary>
    public static Axis[] Arrange(Axis[] axes, params Tensor[] tensors) =>
        axes.Length > 1 && Array.Exists(axes, IsShared) ? [.. axes.OrderBy(axis => PlaceOf(axis, tensors))] : axes;

    private static bool IsShared(Axis axis) => axis.Kind == AxisKind.Columns && axis.Original == axis;

    private static long PlaceOf(Axis axis, Tensor[] tensors)
    {
        if (!IsShared(axis))
            return axis.Order;
        var earliest = long.MaxValue;
        foreach (var tensor in tensors)
        {
            if (Array.IndexOf(tensor.Shape, axis) is >= 0 and var at)
                earliest = Math.Min(earliest, tensor.Places![at]);
        }
        return earliest < long.MaxValue ? earliest : lastGiven?.GetValueOrDefault(axis, axis.Order) ?? axis.Order;
    }
}

/// <summary>Where an axis of columns stands in the order of flattening.</summary>
internal sealed class ColumnPlace
{
    public long Order { get; } = Axis.Now();

    /// <summary>True once a tensor with this place has been computed. Whatever asks for the columns after that is other work.</summary>
    public bool HasBeenComputed { get; set; }
}
