using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// The cells of one column, so that one call can mix columns of different types. Any array or collection expression converts to it.
/// </summary>
[CollectionBuilder(typeof(ColumnValues), nameof(Create))]
public sealed class ColumnValues
{
    private ColumnValues(Array cells) => Cells = cells;

    internal Array Cells { get; }

    /// <summary>The elements of an array, as cells.</summary>
    public static implicit operator ColumnValues(Array cells) => new(cells ?? throw new ArgumentNullException(nameof(cells)));

    /// <summary>The elements of a collection expression, as cells. The compiler calls this.</summary>
    public static ColumnValues Create(ReadOnlySpan<object?> cells) => new(cells.ToArray());

    /// <summary>Goes through the cells in order.</summary>
    public IEnumerator<object?> GetEnumerator() => Cells.Cast<object?>().GetEnumerator();
}
