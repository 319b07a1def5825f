using static Modeling.Algebra;

namespace Modeling;

/// <summary>The log density of a normal vector. The covariance is factored on its own axes, so rows that share it share the work.</summary>
internal sealed class NormalVector(Tensor x, Tensor mean, Tensor covariance, Axis rows, Axis columns) : MatrixFunction(
    "MultivariateNormal.LogPdf", ShapeOf([x, mean, covariance]).Without([rows, columns]), [x, mean, covariance], rows, columns)
{
    /// <summary>A pivot below this part of its variance, for each dimension, is what rounding leaves of a singular matrix.</summary>
    private const double Rounding = 4e-16;

    internal override Node Lower(Node[] operands, Lowering lowering)
    {
        var (whitener, logDeterminant) = Rows.Length > LargestWrittenOut ? FactorWhole(operands[2]) : Factor(operands[2]);
        var whitened = Reduce.Sum(whitener * (operands[0] - operands[1]), [Columns]);
        return -0.5 * (logDeterminant + Reduce.Sum(Square(whitened), [Rows])) - Columns.Length * NormalTails.LogSqrtTwoPi;
    }

    private (Node Whitener, Node LogDeterminant) FactorWhole(Node matrix)
    {
        var axes = new MatrixAxes(Rows, Columns);
        var root = new CholeskyFactor(matrix, axes);
        var inverse = LinearSolve.Of(root, Rows.Ordinals == axes.First.Ordinals, [Rows], [Columns]);
        Node Diagonal(Node x) => Gather.Rename(x, [Columns], [Rows]);
        var pivots = Square(Diagonal(root));
        var checkedPivots = Domains.Pivot.Of(Where(pivots < Rounding * Rows.Length * Diagonal(matrix), 0, pivots));
        return (Gather.Rename(inverse, [Columns, axes.First], [Rows, Columns]), Reduce.Sum(Log(checkedPivots), [Rows]));
    }

    // Cholesky's elimination, applied to the identity as well, gives the inverse of the lower triangular root.
    private (Node Whitener, Node LogDeterminant) Factor(Node matrix)
    {
        var (rest, inverse, logDeterminant) = (matrix, Rows.Ordinals == Columns.Ordinals, (Node)0);
        var parts = new Node[Rows.Length];
        for (var j = 0; j < parts.Length; j++)
        {
            var column = rest.At(Columns, j);
            var (left, variance) = (column.At(Rows, j), matrix.At(Columns, j).At(Rows, j));
            var pivot = Domains.Pivot.Of(Where(Abs(left) < Rounding * Rows.Length * variance, 0, left));
            var below = Where(Rows.Ordinals > j, column, 0);
            var row = inverse.At(Rows, j);

            parts[j] = row / Sqrt(pivot);
            logDeterminant += Log(pivot);
            inverse -= below / pivot * row;
            rest -= below / pivot * Gather.Rename(below, [Rows], [Columns]);
        }
        return (new Stack(Rows, parts), logDeterminant);
    }
}
