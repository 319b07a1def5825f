using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// A rank-revealing factorisation of a curvature H, whose decisions do not depend on units.
/// Cholesky takes the well-determined part. What remains is small, and is split into eigen-directions;
/// for a root alone these come from QR of the root's image, so the condition number is never squared.
/// </summary>
internal sealed class CurvatureFactor
{
    // Curvatures along directions of length 1, in units that give H a unit diagonal.
    private const double NullInRoot = 1e-20;
    private const double NullInSum = 1e-13;
    private const double ClearlyNegative = -1e-8;

    private const int ColumnsPerSolve = 96;

    private readonly AssembledCurvature _curvature;
    private readonly PartialCholesky _strong;
    private readonly List<double[]> _flat = [];
    private readonly (Matrix Directions, double[] Curvatures)? _weak;
    private NullSpace? _nullSpace;
    private double? _condition;

    private CurvatureFactor(AssembledCurvature curvature, PartialCholesky strong, double[]? shift)
    {
        _curvature = curvature;
        _strong = strong;
        if (strong.Weak.Length == 0)
            return;

        var basis = strong.Directions(strong.Weak);
        var isRoot = curvature.Source.Rest is not { } rest || (curvature.Source.Root is not null && IsNegligible(rest, basis));
        var negligible = isRoot ? NullInRoot : NullInSum;
        var spectrum = isRoot
            ? Spectrum.OfRows(RootImage(curvature.Source.Root!, shift, basis), negligible)
            : Spectrum.OfSymmetric(basis.TransposeTimes(strong.AccurateProduct(basis)), negligible);
        var directions = (basis * spectrum.Vectors).Transpose();
        var (kept, curvatures) = (new List<double>(), new List<double>());
        for (var k = 0; k < directions.RowCount; k++)
        {
            var value = spectrum.Values[k];
            IsIndefinite |= !(value >= ClearlyNegative);
            if (value >= ClearlyNegative && value <= negligible)
            {
                _flat.Add([.. directions.Row(k)]);
                continue;
            }
            kept.AddRange(directions.Row(k));
            curvatures.Add(value);
        }
        _weak = (new Matrix(curvatures.Count, Size, [.. kept]), [.. curvatures]);
    }

    public int Rank => _strong.StrongCount + (_weak?.Curvatures.Length ?? 0);

    /// <summary>True when some direction has little curvature, though more than counts as none.</summary>
    public bool HasWeakDirection => _weak?.Curvatures.Length > 0;

    /// <summary>True when H curves downwards in some direction by more than rounding explains.</summary>
    public bool IsIndefinite { get; }

    /// <summary>
    /// A basis of the directions with no curvature, in natural units. Each is 1 at its own entry of <see cref="Dependent"/>.
    /// </summary>
    public IReadOnlyList<double[]> NullDirections => NullSpace.Directions;

    /// <summary>The indexes that are combinations of earlier ones, ascending.</summary>
    public int[] Dependent => NullSpace.Dependent;

    /// <summary>An estimate of the largest eigenvalue over the smallest that is not null, once H has a unit diagonal.</summary>
    public double Condition => _condition ??= Rank == 0 ? 1 :
        LargestEigenvalue(x => _curvature.Times(x.Over(Scale)).Over(Scale)) * LargestEigenvalue(x => Solve(x.Times(Scale)).Times(Scale));

    /// <summary>
    /// The null space as it was found, which is cheaper than <see cref="NullDirections"/> and of length about 1 in <see cref="Scale"/>.
    /// </summary>
    public IReadOnlyList<double[]> FlatDirections => _flat;

    /// <summary>Positive units in which H has a unit diagonal.</summary>
    public double[] Scale => _strong.Scale;

    private NullSpace NullSpace => _nullSpace ??= NullSpace.Of(_flat, Scale);

    private int Size => _curvature.Size;

    public static CurvatureFactor Of(Curvature curvature) => Of(new AssembledCurvature(curvature));

    public static CurvatureFactor Of(AssembledCurvature curvature) => curvature.IsFinite
        ? new CurvatureFactor(curvature, new PartialCholesky(curvature, null, null), null)
        : throw new ModelingException("A matrix of derivatives or moments holds a NaN or an infinity, so it cannot be factorised.");

    /// <summary>Factorises H + diag(shift) without the held indexes, or gives null if that is indefinite.</summary>
    public static CurvatureFactor? IfSemidefinite(AssembledCurvature curvature, double[]? shift, bool[] held)
    {
        var strong = new PartialCholesky(curvature, shift, held);
        if (strong.Weak.Length > 1 && curvature.Source.Rest is not null)
        {
            // The worst pivot usually settles the matter without the cost of the spectrum.
            var worst = strong.Directions([strong.Weak.MinBy(strong.RelativePivot)]);
            if (Inner(worst.Values, strong.AccurateProduct(worst).Values) < ClearlyNegative)
                return null;
        }
        var factor = new CurvatureFactor(curvature, strong, shift);
        return factor.IsIndefinite ? null : factor;
    }

    /// <summary>Gx for a symmetric generalised inverse G of H.</summary>
    public double[] Solve(double[] right) => SolveBlock(Matrix.Column(right)).Values;

    /// <inheritdoc cref="Solve(double[])"/>
    public Matrix Solve(Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.RowCount, Size);
        return SolveInBlocks(right.ColumnCount, (block, first) =>
        {
            for (var i = 0; i < Size; i++)
                right.Row(i).Slice(first, block.ColumnCount).CopyTo(block.Row(i));
        });
    }

    /// <summary>
    /// A generalised inverse. Its entries for parameters that no null direction involves are the same for every such inverse.
    /// </summary>
    public Matrix Inverse()
    {
        var inverse = SolveInBlocks(Size, (block, first) =>
        {
            for (var j = 0; j < block.ColumnCount; j++)
                block[first + j, j] = 1;
        });
        inverse.MirrorUpperTriangle();
        return inverse;
    }

    /// <summary>The same generalised inverse as small blocks and a border; null if the parameters do not fall into small groups.</summary>
    public SplitInverse? Split() => _strong.Split() is var split && _weak is var (directions, curvatures)
        ? split?.Plus(directions, Array.ConvertAll(curvatures, curvature => 1 / curvature))
        : split;

    /// <summary>True when |b|'|rest||b| is too small to matter for every column b of the basis.</summary>
    private static bool IsNegligible(SparseMatrix rest, Matrix basis) => Enumerable.Range(0, basis.ColumnCount)
        .All(b => rest.Entries().Sum(entry => Math.Abs(basis[entry.Row, b] * entry.Value * basis[entry.Column, b])) <= NullInRoot);

    /// <summary>The transpose of [Root; sqrt(diag(shift))] * basis.</summary>
    private static Matrix RootImage(SparseMatrix root, double[]? shift, Matrix basis)
    {
        var image = root.Times(basis);
        if (shift is null)
            return image.Transpose();
        var damped = SparseMatrix.FromDiagonal(Array.ConvertAll(shift, Math.Sqrt)).Times(basis);
        return new Matrix(image.RowCount + damped.RowCount, basis.ColumnCount, [.. image.Values, .. damped.Values]).Transpose();
    }

    /// <summary>Solves for a few columns at a time, so that they stay in the cache.</summary>
    private Matrix SolveInBlocks(int columns, Action<Matrix, int> fill)
    {
        var result = new Matrix(Size, columns);
        if (columns <= ColumnsPerSolve)
            SolveColumns(0);
        else
            Parallel.For(0, (columns + ColumnsPerSolve - 1) / ColumnsPerSolve, task => SolveColumns(task * ColumnsPerSolve));
        return result;

        void SolveColumns(int first)
        {
            var block = new Matrix(Size, Math.Min(ColumnsPerSolve, columns - first));
            fill(block, first);
            var solved = SolveBlock(block);
            for (var i = 0; i < Size; i++)
                solved.Row(i).CopyTo(result.Row(i)[first..]);
        }
    }

    /// <summary>The strong part's inverse, plus vv' / (v'Hv) for each weak direction v that is not null.</summary>
    private Matrix SolveBlock(Matrix right)
    {
        var solution = _strong.Solve(right);
        if (_weak is var (directions, curvatures))
        {
            var weights = directions * right;
            for (var k = 0; k < curvatures.Length; k++)
                Rescale(weights.Row(k), 1 / curvatures[k]);
            DenseProduct.Add(solution.View, 1, directions.View.Transposed, weights.View);
        }
        return solution;
    }

    private double LargestEigenvalue(Func<double[], double[]> apply)
    {
        var x = Irregular(Size);
        for (var round = 0; round < 12; round++)
            x = apply(x.Scaled(1 / x.Norm()));
        return x.Norm();
    }
}
