using static Modeling.Tests.LinearAlgebra.Samples;

namespace Modeling.Tests.LinearAlgebra;

public class WhitenerTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(100)]
    public void WhitenedInstrumentsAreOrthonormal(int groups)
    {
        var z = SparseMatrix.From(DummiesAfterFullColumns(groups, 3, 1));
        var whitener = Whitener.Of(z.Gram());
        var whitened = whitener.Apply(z.Transpose());

        Assert.Empty(whitener.Redundant);
        AssertClose(Matrix.Identity(groups + 3), whitened.Transpose().Gram().ToMatrix());
        AssertClose(whitened.ToMatrix(), whitener.Apply(z.ToMatrix().Transpose()));
        AssertClose(whitener.Apply(Matrix.Identity(groups + 3)).Transpose(), whitener.ApplyTranspose(Matrix.Identity(groups + 3)));
    }

    [Fact]
    public void DummiesStaySparseAlthoughFullColumnsComeFirst()
    {
        var z = SparseMatrix.From(DummiesAfterFullColumns(200, 3, 2));
        Assert.True(Whitener.Of(z.Gram()).Apply(z.Transpose()).StoredCount <= z.StoredCount);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e12)]
    [InlineData(1e-12)]
    public void AMultipleOfAnEarlierInstrumentIsRedundantInAnyUnits(double unit)
    {
        var x = Random(30, 2, 3);
        var z = SparseMatrix.From(
            Tabulate(30, 4, (i, j) => j switch { 0 => 1, 1 => unit * x[i, 0], 2 => 2 * x[i, 0], _ => unit * x[i, 1] }));
        var whitener = Whitener.Of(z.Gram());

        Assert.Equal([2], whitener.Redundant);
        Assert.Equal(3, whitener.Rank);
        // Column 2 lies in the span of the instruments, so projecting it keeps its length.
        var column = z.SelectColumns([2]).ToMatrix().Values;
        var whitened = whitener.Apply(z.TransposeTimes(column));
        Close.To(column.Norm(), whitened.Norm(), 1e-13);
        Assert.Equal(0, whitener.ApplyTranspose(whitened)[2]);
    }

    [Fact]
    public void TheLastDummyIsNamedAlthoughTheConstantIsEliminatedLast()
    {
        var weights = Random(400, 1, 4);
        var z = SparseMatrix.From(Tabulate(400, 101, (i, j) => j == 0 || j - 1 == i / 4 ? weights[i, 0] : 0));
        Assert.Equal([100], Whitener.Of(z.Gram()).Redundant);
    }

    [Fact]
    public void FiveClustersGiveEightMomentsRankFive()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var whitener = Whitener.Of(SparseMatrix.From(Random(5, 8, seed)).Gram());
            Assert.Equal((5, false), (whitener.Rank, whitener.IsIndefinite));
        }
    }

    [Fact]
    public void ACalendarYearAndItsSquareAreBothKept() =>
        Assert.Equal(3, Whitener.Of(SparseMatrix.From(Tabulate(21, 3, (i, j) => Math.Pow(2000 + i, j))).Gram()).Rank);

    [Fact]
    public void ZeroNegativeAndUndefinedMatricesAreToldApart()
    {
        static Whitener Of(double[,] entries) => Whitener.Of(SparseMatrix.From(Matrix.From(entries)));
        Assert.Equal([0], Of(new double[,] { { 0, 0 }, { 0, 1 } }).Redundant);
        Assert.False(Of(new double[,] { { 0, 0 }, { 0, 1 } }).IsIndefinite);
        Assert.True(Of(new double[,] { { -0.25 } }).IsIndefinite);
        Assert.True(Of(new double[,] { { 1, 2 }, { 2, 1 } }).IsIndefinite);
        Assert.True(Of(new double[,] { { 0, 1e-20 }, { 1e-20, 0 } }).IsIndefinite);
        Assert.Throws<ModelingException>(() => Of(new double[,] { { 1, double.NaN }, { double.NaN, 1 } }));
    }
}
