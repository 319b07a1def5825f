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

    /// <summary>The spectrum of fewer weak directions costs next to nothing.</summary>
    private const int ManyWeak = 8;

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

        var basis = new Matrix(strong.Weak.Length, Size);
        ColumnBlocks.ForEach(basis.RowCount, (first, end) => strong.Directions(strong.Weak[first..end]).CopyColumnsTo(basis, first));
        var isRoot = curvature.Source.Rest is not { } rest || (curvature.Source.Root is not null && IsNegligible(rest, basis));
        var images = isRoot ? RootImages(curvature.Source.Root!, shift, basis) : null;
        if (images is { RowCount: >= ManyWeak } && ConjugateDirections.Of(basis, images) is { } conjugate && NoneIsFlat(conjugate))
        {
            _weak = (conjugate, [.. Enumerable.Repeat(1.0, conjugate.RowCount)]);
            return;
        }

        var negligible = isRoot ? NullInRoot : NullInSum;
        var spectrum = images is not null
            ? Spectrum.OfRows(images, negligible)
            : Spectrum.OfSymmetric(basis * strong.AccurateProduct(basis.Transpose()), negligible);
        var directions = spectrum.Vectors.TransposeTimes(basis);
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

    /// <summary>True when |b|'|rest||b| is too small to matter for every row b of the basis.</summary>
    private static bool IsNegligible(SparseMatrix rest, Matrix basis) => Enumerable.Range(0, basis.RowCount)
        .All(b => rest.Entries().Sum(entry => Math.Abs(basis[b, entry.Row] * entry.Value * basis[b, entry.Column])) <= NullInRoot);

    /// <summary>[Root; sqrt(diag(shift))] times each row of the basis, as rows.</summary>
    private static Matrix RootImages(SparseMatrix root, double[]? shift, Matrix basis)
    {
        var images = new Matrix(basis.RowCount, root.RowCount + (shift?.Length ?? 0));
        ColumnBlocks.ForEach(basis.RowCount, (first, end) =>
        {
            var rows = new Matrix(end - first, basis.ColumnCount, basis.Values[(first * basis.ColumnCount)..(end * basis.ColumnCount)]);
            root.Times(rows.Transpose()).CopyColumnsTo(images, first);
        });
        for (var i = 0; i < shift?.Length; i++)
        {
            for (var b = 0; b < basis.RowCount; b++)
                images[b, root.RowCount + i] = Math.Sqrt(shift[i]) * basis[b, i];
        }
        return images;
    }

    /// <summary>No combination of length 1 of conjugate directions curves less than 1 over the sum of their squared lengths.</summary>
    private bool NoneIsFlat(Matrix conjugate)
    {
        var squares = 0.0;
        for (var b = 0; b < conjugate.RowCount; b++)
        {
            var row = conjugate.Row(b);
            for (var i = 0; i < row.Length; i++)
                squares += Scale[i] * row[i] * (Scale[i] * row[i]);
        }
        return 1 / squares > conjugate.RowCount * NullInRoot;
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
