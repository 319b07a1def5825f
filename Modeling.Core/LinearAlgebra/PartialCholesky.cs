using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A factor of H + diag(shift) on its strong indexes: those whose pivots keep enough of their diagonal for Cholesky to be accurate.
/// The others are weak, and are left to <see cref="CurvatureFactor"/>. Held indexes take no part.
/// </summary>
internal sealed class PartialCholesky
{
    private const double WeakPivot = 1e-5;

    /// <summary>A shifted matrix gives only a trial step, which needs fewer digits.</summary>
    private const double WeakShiftedPivot = 1e-10;

    private readonly AssembledCurvature _curvature;
    private readonly double[]? _shift;
    private readonly SparseCholesky _sparse;
    private readonly (Matrix Solved, DenseCholesky Capacitance)? _longRows;

    public PartialCholesky(AssembledCurvature curvature, double[]? shift, bool[]? held)
    {
        _curvature = curvature;
        _shift = shift;
        var sizes = shift is null ? curvature.DiagonalSize : curvature.DiagonalSize.Plus(1, shift);
        var thresholds = sizes.Scaled(shift is null ? WeakPivot : WeakShiftedPivot);
        for (var i = 0; i < held?.Length; i++)
            if (held[i])
                thresholds[i] = double.PositiveInfinity;
        _sparse = new SparseCholesky(curvature.Sparse, curvature.Pattern, shift, thresholds);
        Scale = ScaleOf(sizes, curvature.Sparse);

        var weak = new List<int>();
        for (var i = 0; i < sizes.Length; i++)
        {
            if (_sparse.Pivots[i] > thresholds[i])
                StrongCount++;
            else if (held?[i] != true)
                weak.Add(i);
        }
        Weak = [.. weak];

        if (curvature.LongRows is { } rows)
        {
            var solved = _sparse.SolveLower(rows.Transpose());
            var capacitance = Matrix.Identity(rows.RowCount) + solved.TransposeTimes(solved);
            _longRows = (solved, new DenseCholesky(capacitance, new double[rows.RowCount]));
        }
    }

    /// <summary>Positive units in which the matrix has a unit diagonal.</summary>
    public double[] Scale { get; }

    public int StrongCount { get; }

    public int[] Weak { get; }

    /// <summary>The pivot as a share of its diagonal entry.</summary>
    public double RelativePivot(int index) => _sparse.Pivots[index] / (Scale[index] * Scale[index]);

    /// <summary>Solves on the strong indexes, with zeros at the others.</summary>
    public Matrix Solve(Matrix right)
    {
        var x = _sparse.SolveLower(right);
        if (_longRows is var (solved, capacitance))
        {
            // Woodbury: inverse(I + WW') = I - W inverse(I + W'W) W'.
            var weights = solved.TransposeTimes(x);
            capacitance.SolveLower(weights.View);
            capacitance.SolveUpper(weights.View);
            DenseProduct.Add(x.View, -1, solved.View, weights.View);
        }
        return _sparse.SolveUpper(x);
    }

    /// <summary>The inverse that <see cref="Solve"/> applies; null if it does not split.</summary>
    public SplitInverse? Split()
    {
        var split = _sparse.Split();
        if (split is null || _longRows is not var (solved, capacitance))
            return split;
        var rows = solved.Transpose();
        capacitance.SolveLower(rows.View);
        return split.Plus(_sparse.SolveUpper(rows.Transpose()).Transpose(), [.. Enumerable.Repeat(-1.0, rows.RowCount)]);
    }

    /// <summary>
    /// One column per given weak index: a move in that index, with the strong ones following at least cost.
    /// Each has length 1 in the units of <see cref="Scale"/>.
    /// </summary>
    public Matrix Directions(int[] weak)
    {
        var directions = new Matrix(Scale.Length, weak.Length);
        for (var k = 0; k < weak.Length; k++)
            directions[weak[k], k] = 1 / Scale[weak[k]];
        directions -= Solve(_curvature.Times(directions));
        directions -= Solve(AccurateProduct(directions));

        var squares = new double[weak.Length];
        for (var i = 0; i < Scale.Length; i++)
            for (var k = 0; k < weak.Length; k++)
                squares[k] += Scale[i] * directions[i, k] * (Scale[i] * directions[i, k]);
        var lengths = Array.ConvertAll(squares, Math.Sqrt);
        for (var i = 0; i < Scale.Length; i++)
            for (var k = 0; k < weak.Length; k++)
                directions[i, k] /= lengths[k];
        return directions;
    }

    /// <summary>(H + diag(shift)) x by way of the root, which keeps digits that the assembled matrix has lost.</summary>
    public Matrix AccurateProduct(Matrix x)
    {
        var (root, rest) = _curvature.Source;
        var product = rest?.Times(x) ?? new Matrix(x.RowCount, x.ColumnCount);
        if (root is not null)
            product += root.TransposeTimes(root.Times(x));
        for (var i = 0; i < _shift?.Length; i++)
            AddScaled(product.Row(i), _shift[i], x.Row(i));
        return product;
    }

    /// <summary>The root of the diagonal. Where that is zero, the unit that brings the largest entry of the row to 1.</summary>
    private static double[] ScaleOf(double[] sizes, SparseMatrix matrix)
    {
        var scale = Array.ConvertAll(sizes, Math.Sqrt);
        for (var i = 0; i < scale.Length; i++)
        {
            if (sizes[i] != 0)
                continue;
            for (var at = matrix.RowStarts[i]; at < matrix.RowStarts[i + 1]; at++)
            {
                var (entry, other) = (Math.Abs(matrix.Values[at]), sizes[matrix.Columns[at]]);
                scale[i] = Math.Max(scale[i], other > 0 ? entry / Math.Sqrt(other) : Math.Sqrt(entry));
            }
            if (scale[i] == 0)
                scale[i] = 1;
        }
        return scale;
    }
}
