namespace Modeling;

/// <summary>
/// The map g to inverse(L) g, where LL' is a positive semidefinite matrix S without its redundant indexes, so that
/// |Apply(g)|^2 = g' inverse(S) g. Its rows follow an order that keeps results sparse. No decision depends on units.
/// </summary>
internal sealed class Whitener
{
    /// <summary>A pivot below this share of its diagonal entry may be rounding, and calls for a closer look.</summary>
    private const double DoubtfulPivot = 1e-5;

    private const double LostPivot = 1e-15;

    private readonly SparseCholesky _factor;
    private readonly int[] _keptPlaces;

    private Whitener(SparseCholesky factor, CholeskyPattern pattern, double[] thresholds, bool isIndefinite)
    {
        _factor = factor;
        IsIndefinite = isIndefinite;
        var all = Enumerable.Range(0, thresholds.Length);
        Redundant = [.. all.Where(index => !IsKept(index))];
        _keptPlaces = [.. all.Where(place => IsKept(pattern.IndexAt[place]))];

        bool IsKept(int index) => factor.Pivots[index] > thresholds[index];
    }

    public int Rank => _keptPlaces.Length;

    /// <summary>The indexes left out, ascending. Of a dependent set, the last is the one named.</summary>
    public int[] Redundant { get; }

    /// <summary>True when S has a negative eigenvalue. Indexes with negative pivots are then left out too.</summary>
    public bool IsIndefinite { get; }

    private int Size => Rank + Redundant.Length;

    public static Whitener Of(SparseMatrix s)
    {
        var assembled = new AssembledCurvature(new Curvature(null, s));
        var thresholds = assembled.DiagonalSize.Scaled(DoubtfulPivot);
        var whitener = Factorise(isIndefinite: false);
        if (whitener.Redundant.Length == 0)
            return whitener;

        var analysis = CurvatureFactor.Of(assembled);
        thresholds = assembled.DiagonalSize.Scaled(LostPivot);
        foreach (var index in analysis.Dependent)
            thresholds[index] = double.PositiveInfinity;
        return Factorise(analysis.IsIndefinite);

        Whitener Factorise(bool isIndefinite) =>
            new(new SparseCholesky(s, assembled.Pattern, null, thresholds), assembled.Pattern, thresholds, isIndefinite);
    }

    public double[] Apply(double[] vector) => Apply(Matrix.Column(vector)).Values;

    public Matrix Apply(Matrix matrix)
    {
        var solved = _factor.SolveLower(matrix);
        var kept = new Matrix(Rank, matrix.ColumnCount);
        for (var row = 0; row < Rank; row++)
            solved.Row(_keptPlaces[row]).CopyTo(kept.Row(row));
        return kept;
    }

    public SparseMatrix Apply(SparseMatrix matrix)
    {
        var solved = _factor.SolveLower(matrix);
        return Redundant.Length == 0 ? solved : solved.SelectRows(_keptPlaces);
    }

    /// <summary>The transpose of <see cref="Apply(double[])"/>: back to full length, with zeros at the redundant indexes.</summary>
    public double[] ApplyTranspose(double[] vector) => ApplyTranspose(Matrix.Column(vector)).Values;

    /// <inheritdoc cref="ApplyTranspose(double[])"/>
    public Matrix ApplyTranspose(Matrix matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.RowCount, Rank);
        var spread = new Matrix(Size, matrix.ColumnCount);
        for (var row = 0; row < Rank; row++)
            matrix.Row(row).CopyTo(spread.Row(_keptPlaces[row]));
        return _factor.SolveUpper(spread);
    }
}
