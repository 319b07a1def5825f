using static Modeling.Tests.LinearAlgebra.Samples;

namespace Modeling.Tests.LinearAlgebra;

public class CurvatureFactorTests
{
    private static CurvatureFactor Factor(Matrix root, bool asRoot) =>
        CurvatureFactor.Of(asRoot ? new Curvature(SparseMatrix.From(root), null) : new Curvature(null, SparseMatrix.From(root).Gram()));

    [SeededProperty]
    public void TheInverseIsAGeneralisedInverseAtAnyRank(byte rank, byte size, bool asRoot)
    {
        var columns = size % 40 + 1;
        var root = Random(60, rank % columns + 1, rank) * Random(rank % columns + 1, columns, size + 300);
        var (factor, matrix) = (Factor(root, asRoot), root.TransposeTimes(root));

        Assert.Equal((rank % columns + 1, columns - factor.Rank, false), (factor.Rank, factor.NullDirections.Count, factor.IsIndefinite));
        AssertClose(matrix, matrix * factor.Inverse() * matrix, 1e-6);
        foreach (var direction in factor.NullDirections)
            Assert.InRange((root * direction).Norm(), 0, 1e-6 * direction.Norm());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NullDirectionsNameOnlyTheDependentParametersInNaturalUnits(bool asRoot)
    {
        // A constant, a regressor, two dummies that sum to the constant, a free regressor, and the first regressor in other units.
        var x = Random(20, 2, 1);
        var design = Tabulate(20, 6, (i, j) =>
            j switch { 0 => 1, 1 => x[i, 0], 2 => i % 2, 3 => 1 - i % 2, 4 => x[i, 1], _ => 1e9 * x[i, 0] });
        var factor = Factor(design, asRoot);

        Assert.Equal([3, 5], factor.Dependent);
        Close.To([-1, 0, 1, 1, 0, 0], factor.NullDirections[0], 1e-12);
        Close.To([0, -1e9, 0, 0, 0, 1], factor.NullDirections[1], 1e-12);
        var identified = Factor(SparseMatrix.From(design).SelectColumns([0, 1, 2, 4]).ToMatrix(), asRoot);
        Close.To(identified.Inverse()[3, 3], factor.Inverse()[4, 4], 1e-12);
    }

    [Fact]
    public void ARootKeepsDigitsThatItsSquareHasLost()
    {
        // The last coefficient of a polynomial has the same variance wherever the origin is.
        var centred = Factor(Tabulate(21, 4, (i, j) => Math.Pow(i - 10, j)), asRoot: true);
        var distant = Factor(Tabulate(21, 4, (i, j) => Math.Pow(2000 + i, j)), asRoot: true);

        Assert.Equal(4, distant.Rank);
        Assert.InRange(distant.Condition, 1e16, 1e19);
        Close.To(centred.Inverse()[3, 3], distant.Inverse()[3, 3], 1e-7);
    }

    [Theory]
    [InlineData(1e-4, 0)]
    [InlineData(1e-7, 0)]
    [InlineData(0, 1)]
    public void ManyWeakDirectionsAreSolvedAndAFlatOneAmongThemIsFound(double lastGap, int flat)
    {
        // Pairs of columns (1, 0) and (1, gap), mixed by a last row that is the same for both of a pair.
        const int Pairs = 20;
        var root = new Matrix(2 * Pairs + 1, 2 * Pairs);
        for (var i = 0; i < 2 * Pairs; i += 2)
        {
            (root[i, i], root[i, i + 1], root[i + 1, i + 1]) = (1, 1, i == 2 * Pairs - 2 ? lastGap : 1e-4);
            root[2 * Pairs, i] = root[2 * Pairs, i + 1] = Math.Sin(i);
        }
        var factor = CurvatureFactor.Of(new Curvature(SparseMatrix.From(root), null));
        var inverse = factor.Inverse();

        Assert.Equal(flat, factor.FlatDirections.Count);
        Close.To(1e8, inverse[1, 1], 1e-9);
        if (flat == 0)
            Close.To(1 / (lastGap * lastGap), inverse[2 * Pairs - 1, 2 * Pairs - 1], 1e-8);
    }

    [Fact]
    public void AnIndefiniteMatrixIsFlaggedAndStillSolved()
    {
        var matrix = Matrix.From(new double[,] { { 0, 2, 1 }, { 2, 0, 1 }, { 1, 1, 3 } });
        var factor = CurvatureFactor.Of(new Curvature(null, SparseMatrix.From(matrix)));

        Assert.Equal((true, 3), (factor.IsIndefinite, factor.Rank));
        AssertClose(Matrix.Identity(3), matrix * factor.Inverse());
    }

    [Fact]
    public void TheConditionIgnoresUnits()
    {
        var matrix = Matrix.From(new double[,] { { 1e20, 0.9e10 }, { 0.9e10, 1 } });
        Close.To(19, CurvatureFactor.Of(new Curvature(null, SparseMatrix.From(matrix))).Condition, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void LongRowsAreKeptApartEvenWhenOnlyTheyIdentifyAParameter(double rest)
    {
        var (dummies, full) = (DummiesAfterFullColumns(150, 3, 5), Random(4, 153, 6));
        var root = Tabulate(604, 153, (i, j) => i < 4 ? full[i, j] : j is 1 or 70 ? 0 : dummies[i - 4, j]);
        var curvature = new Curvature(
            SparseMatrix.From(root), rest == 0 ? null : SparseMatrix.FromEntries(153, 153, [(5, 9, rest), (9, 5, rest)]));
        var matrix = root.TransposeTimes(root) + (curvature.Rest?.ToMatrix() ?? new Matrix(153, 153));
        var factor = CurvatureFactor.Of(curvature);

        Assert.Equal(4, new AssembledCurvature(curvature).LongRows?.RowCount);
        AssertClose(Matrix.Identity(153), matrix * factor.Inverse(), 1e-11);
        AssertClose(Matrix.Identity(153), factor.Solve(matrix), 1e-11);
    }

    [Fact]
    public void AGridWhoseFactorFillsInIsSolved()
    {
        const int Side = 25;
        var matrix = SparseMatrix.From(Tabulate(Side * Side, Side * Side, (i, j) =>
            (Math.Abs(i / Side - j / Side) + Math.Abs(i % Side - j % Side)) switch { 0 => 4, 1 => -1, _ => 0 }));
        var solution = Random(Side * Side, 1, 7).Values;

        Close.To(solution, CurvatureFactor.Of(new Curvature(null, matrix)).Solve(matrix.Times(solution)), 0, 1e-12);
        Assert.InRange(new CholeskyPattern(matrix).Columns.Length, 1, 15 * Side * Side);
    }
}
