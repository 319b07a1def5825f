using static Modeling.Tests.LinearAlgebra.Samples;

namespace Modeling.Tests.LinearAlgebra;

public class MatrixTests
{
    [SeededProperty]
    public void ProductsMatchPlainLoopsAtAnyShape(byte rows, byte depth, byte columns)
    {
        var (left, right) = (Random(rows % 30, depth, 1), Random(depth, columns % 55, 2));
        var expected = PlainProduct(left, right);
        AssertClose(expected, left * right);
        AssertClose(expected, left.Transpose().TransposeTimes(right));
    }

    [Fact]
    public void AThreadedProductHasTheBitsOfItsColumnsTakenApart()
    {
        var (left, right) = (Random(260, 270, 3), Random(270, 250, 4));
        var whole = left * right;
        var part = left * Tabulate(270, 40, (i, j) => right[i, j + 90]);
        Assert.Equal(part.Values, Tabulate(260, 40, (i, j) => whole[i, j + 90]).Values);
    }

    [Fact]
    public void ElementwiseOperatorsAndVectorsWork()
    {
        var a = Matrix.From(new double[,] { { 1, 2, 3 }, { 4, 5, 6 } });
        Assert.Equal(new double[,] { { 4, 8, 12 }, { 16, 20, 24 } }, (2 * a + a * 3 - a).ToArray());
        Assert.Equal([-2.0, -2.0], a * [1.0, 0, -1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => a * a);
        Assert.Throws<ArgumentOutOfRangeException>(() => a + a.Transpose());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(33)]
    [InlineData(101)]
    public void DenseCholeskySolves(int size)
    {
        var root = Random(2 * size, size, size);
        var (matrix, solution) = (root.TransposeTimes(root), Random(size, 5, 7));
        var x = matrix * solution;
        var factor = new DenseCholesky(matrix, new double[size]);
        factor.SolveLower(x.View);
        factor.SolveUpper(x.View);
        AssertClose(solution, x);
    }
}
