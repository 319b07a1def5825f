using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A curvature made ready for factorising, as Sparse + LongRows'LongRows.
/// One long row of the root would fill the whole sum, so a few of them are kept apart.
/// </summary>
internal sealed class AssembledCurvature
{
    /// <param name="source">The curvature.</param>
    /// <param name="previous">An earlier curvature, whose ordering is used again if the pattern is the same.</param>
    public AssembledCurvature(Curvature source, AssembledCurvature? previous = null)
    {
        if (source is { Root: not null, Rest: { } rest } && !rest.Values.AsSpan().ContainsAnyExcept(0.0))
            source = source with { Rest = null };
        Source = source;
        var root = source.Root;
        if (root is not null && LongRowsOf(root) is { Length: > 0 } longRows)
        {
            LongRows = root.SelectRows(longRows).ToMatrix();
            root = root.SelectRows([.. Enumerable.Range(0, root.RowCount).Where(row => Array.BinarySearch(longRows, row) < 0)]);
        }
        var gram = root?.Gram();
        Sparse = (gram is null ? source.Rest : source.Rest is null ? gram : gram.Plus(source.Rest))
            ?? throw new ArgumentException("A curvature needs a root or a rest.", nameof(source));
        Pattern = previous is not null && previous.Pattern.Fits(Sparse) ? previous.Pattern : new CholeskyPattern(Sparse);

        DiagonalSize = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            DiagonalSize[i] = (gram?[i, i] ?? 0) + Math.Abs(source.Rest?[i, i] ?? 0);
            for (var row = 0; row < LongRows?.RowCount; row++)
                DiagonalSize[i] += LongRows[row, i] * LongRows[row, i];
        }
    }

    public Curvature Source { get; }

    public SparseMatrix Sparse { get; }

    public Matrix? LongRows { get; }

    public CholeskyPattern Pattern { get; }

    /// <summary>The diagonal with its two parts added in absolute value: the size against which rounding is judged.</summary>
    public double[] DiagonalSize { get; }

    public int Size => Sparse.RowCount;

    public bool IsFinite => AllFinite(DiagonalSize) && AllFinite(Sparse.Values);

    public Matrix Times(Matrix right) =>
        LongRows is null ? Sparse.Times(right) : Sparse.Times(right) + LongRows.TransposeTimes(LongRows * right);

    public double[] Times(double[] vector) => Times(Matrix.Column(vector)).Values;

    /// <summary>v'Hv. Where the assembled matrix would lose it to cancellation, it is taken from the root.</summary>
    public double Along(double[] direction)
    {
        var curvature = Inner(direction, Times(direction));
        if (Source.Root is null || Math.Abs(curvature) > 1e-8 * Inner(direction, direction.Times(DiagonalSize)))
            return curvature;
        var image = Source.Root.Times(direction);
        return Inner(image, image) + (Source.Rest is null ? 0 : Inner(direction, Source.Rest.Times(direction)));
    }

    /// <summary>
    /// The rows to keep apart: none if the matrix is small, or if they are so many that the sum is best treated as dense.
    /// </summary>
    private static int[] LongRowsOf(SparseMatrix root)
    {
        if (root.ColumnCount < 100)
            return [];
        var longest = 4 * Math.Sqrt(root.ColumnCount);
        int[] rows = [.. Enumerable.Range(0, root.RowCount).Where(row => root.ColumnsOf(row).Length > longest)];
        return rows.Length <= root.ColumnCount / 4 ? rows : [];
    }
}
