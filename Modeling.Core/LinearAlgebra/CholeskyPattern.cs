namespace Modeling;

/// <summary>
/// Where the factor U of a sparse symmetric matrix can be nonzero. It is worked out once for all matrices with one pattern.
/// Indexes are reordered into places: first a head whose rows of U are sparse, then a tail that is treated as dense.
/// </summary>
internal sealed class CholeskyPattern
{
    private readonly SparseMatrix _matrix;

    public CholeskyPattern(SparseMatrix matrix)
    {
        _matrix = matrix;
        var order = MinimumDegree.SparseIndexes(matrix);
        HeadCount = order.Count;
        var inHead = new bool[matrix.RowCount];
        foreach (var index in order)
            inHead[index] = true;
        for (var index = 0; index < inHead.Length; index++)
            if (!inHead[index])
                order.Add(index);
        IndexAt = [.. order];
        PlaceOf = new int[IndexAt.Length];
        for (var place = 0; place < IndexAt.Length; place++)
            PlaceOf[IndexAt[place]] = place;

        RowStarts = new int[HeadCount + 1];
        Columns = FillRows();
        ColumnStarts = SparseMatrix.GroupStarts(Columns, IndexAt.Length);
        (EntryRows, EntryPositions) = (new int[Columns.Length], new int[Columns.Length]);
        var next = ColumnStarts[..];
        for (var row = 0; row < HeadCount; row++)
        {
            for (var at = RowStarts[row]; at < RowStarts[row + 1]; at++)
            {
                var entry = next[Columns[at]]++;
                (EntryRows[entry], EntryPositions[entry]) = (row, at);
            }
        }
    }

    public int HeadCount { get; }

    public int[] IndexAt { get; }

    public int[] PlaceOf { get; }

    /// <summary>With <see cref="Columns"/>, the head's rows of U to the right of the diagonal.</summary>
    public int[] RowStarts { get; }

    public int[] Columns { get; }

    /// <summary>The same entries column by column: where each column starts, each entry's row, and its position in the rows.</summary>
    public int[] ColumnStarts { get; }

    public int[] EntryRows { get; }

    public int[] EntryPositions { get; }

    public bool Fits(SparseMatrix matrix) => matrix.HasPatternOf(_matrix);

    /// <summary>
    /// Splits the places into groups that U does not link, and a border of all the places after them, so that the groups' squares and
    /// the border's columns hold as few numbers as possible. Null if they would be more than a quarter of a dense matrix.
    /// </summary>
    public int[][]? Groups()
    {
        // A place's parent is the first column of its row. Before any cut, the groups are the trees that parents form.
        int Parent(int place) => RowStarts[place] < RowStarts[place + 1] ? Columns[RowStarts[place]] : IndexAt.Length;
        long size = IndexAt.Length, squares = 0;
        var (below, squaresBelow) = (new long[size + 1], new long[size + 1]);
        var (cut, least) = (0, size * size / 4);
        for (var place = 0; place < HeadCount; place++)
        {
            var members = below[place] + 1;
            squares += members * members - squaresBelow[place];
            below[Parent(place)] += members;
            squaresBelow[Parent(place)] += members * members;
            if (squares + size * (size - place - 1) is var count && count < least)
                (cut, least) = (place + 1, count);
        }
        var roots = new int[cut];
        for (var place = cut - 1; place >= 0; place--)
            roots[place] = Parent(place) < cut ? roots[Parent(place)] : place;
        return cut == 0 ? null : [.. Enumerable.Range(0, cut).GroupBy(place => roots[place], (_, group) => group.ToArray())];
    }

    /// <summary>A row of U joins the matrix's own row with each earlier row whose first entry lies in its column.</summary>
    private int[] FillRows()
    {
        var columns = new List<int>();
        var children = new List<int>?[HeadCount];
        var lastRowOf = new int[IndexAt.Length];
        for (var row = 0; row < HeadCount; row++)
        {
            foreach (var index in _matrix.ColumnsOf(IndexAt[row]))
                Include(row, PlaceOf[index]);
            foreach (var child in children[row] ?? [])
                for (var at = RowStarts[child]; at < RowStarts[child + 1]; at++)
                    Include(row, columns[at]);
            var start = RowStarts[row];
            RowStarts[row + 1] = columns.Count;
            columns.Sort(start, columns.Count - start, null);
            if (columns.Count > start && columns[start] < HeadCount)
                (children[columns[start]] ??= []).Add(row);
        }
        return [.. columns];

        void Include(int row, int column)
        {
            if (column > row && lastRowOf[column] != row + 1)
            {
                lastRowOf[column] = row + 1;
                columns.Add(column);
            }
        }
    }
}
