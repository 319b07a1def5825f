using static Modeling.Tests.LinearAlgebra.Samples;

namespace Modeling.Tests.LinearAlgebra;

public class SplitInverseTests
{
    private const int Groups = 60, Common = 3, Columns = Common + 2 * Groups;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 1e-3)]
    [InlineData(4, 0)]
    public void FormsMatchThoseOfTheDenseInverse(int longRows, double independence)
    {
        var root = Grouped(longRows, independence);
        var factor = CurvatureFactor.Of(new Curvature(SparseMatrix.From(root), null));
        var (split, rows) = (factor.Split()!, Random(40, Columns, 2, density: 0.05));
        var meat = SparseMatrix.From(Random(100, root.RowCount, 3, density: 0.02)).Gram();
        var influence = root * factor.Inverse() * rows.Transpose();

        Close.To(Diagonal(rows * factor.Inverse() * rows.Transpose()), split.Forms(SparseMatrix.From(rows)), 1e-9);
        Close.To(
            Diagonal(influence.TransposeTimes(meat.Times(influence))),
            split.SandwichForms(SparseMatrix.From(rows), SparseMatrix.From(root), meat),
            1e-9);
    }

    [Fact]
    public void ADenseMatrixDoesNotSplit() =>
        Assert.Null(CurvatureFactor.Of(new Curvature(SparseMatrix.From(Random(200, Columns, 1)), null)).Split());

    [Fact]
    public void AFormThatCancelsIsWithheld()
    {
        var split = new SplitInverse(SparseMatrix.Identity(2), Matrix.Column([1, 0.5]), [-1 + 1e-9]);
        Assert.Equal([double.NaN, 0.75], split.Forms(SparseMatrix.Identity(2)).Select(form => Math.Round(form, 6)));
    }

    private static double[] Diagonal(Matrix matrix) => [.. Enumerable.Range(0, matrix.RowCount).Select(i => matrix[i, i])];

    /// <summary>Common columns, of which the second may be nearly the first; two columns for each group of five rows; then full rows.</summary>
    private static Matrix Grouped(int longRows, double independence)
    {
        var full = Random(5 * Groups + longRows, Columns, 1);
        return Tabulate(full.RowCount, Columns, (i, j) => j == 1 ? full[i, 0] + independence * full[i, 1]
            : j < Common || i >= 5 * Groups || (j - Common) / 2 == i / 5 ? full[i, j] : 0);
    }
}
