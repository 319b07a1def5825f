using static Modeling.Tests.LinearAlgebra.Samples;

namespace Modeling.Tests.LinearAlgebra;

public class SparseMatrixTests
{
    [SeededProperty]
    public void ArithmeticMatchesDenseArithmetic(byte rows, byte columns, byte fill)
    {
        var density = (fill % 3) switch { 0 => 0.03, 1 => 0.4, _ => 1 };
        var (a, other, b) =
            (Random(rows % 40, columns, 1, density), Random(rows % 40, columns, 2, density), Random(columns, 7, 3, density));
        var (sparse, x) = (SparseMatrix.From(a), Random(columns, 1, 4));

        AssertClose(a.Transpose(), sparse.Transpose().ToMatrix());
        AssertClose(a + 2 * other, sparse.Plus(SparseMatrix.From(other).Scaled(2)).ToMatrix());
        AssertClose(PlainProduct(a, b), sparse.Times(b));
        AssertClose(PlainProduct(a, b), sparse.Times(SparseMatrix.From(b)).ToMatrix());
        AssertClose(PlainProduct(a, x), Matrix.Column(sparse.Times(x.Values)));
        AssertClose(PlainProduct(a, x), Matrix.Column(sparse.Transpose().TransposeTimes(x.Values)));
        AssertClose(PlainProduct(a.Transpose(), other), sparse.TransposeTimes(other));
        AssertClose(PlainProduct(a.Transpose(), a), sparse.Gram().ToMatrix());
    }

    [Fact]
    public void EntriesAreSortedAndDuplicatesAdd()
    {
        var matrix = SparseMatrix.FromEntries(3, 40, [(2, 30, 1), (0, 1, 2), (2, 0, 3), (2, 30, 4)]);
        Assert.Equal([(0, 1, 2.0), (2, 0, 3.0), (2, 30, 5.0)], matrix.Entries());
    }

    [Fact]
    public void ColumnsAreSelectedInTheOrderAsked()
    {
        var matrix = SparseMatrix.From(Matrix.From(new double[,] { { 1, 2, 3 }, { 4, 0, 6 } }));
        Assert.Equal(new double[,] { { 3, 1 }, { 6, 4 } }, matrix.SelectColumns([2, 0]).ToArray());
        Assert.Equal(matrix.ToArray(), SparseMatrix.Identity(2).Times(matrix).ToArray());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void RoundingDoesNotBuildUpInATallGramMatrix(int groups)
    {
        const int Rows = 200_000;
        var gram = SparseMatrix.FromEntries(Rows, groups, Enumerable.Range(0, Rows).Select(i => (i, i % groups, 0.1))).Gram();
        Close.To(0.01 * Rows / groups, gram[0, 0], 2e-14);
    }
}
