namespace Modeling;

public static partial class Functions
{
    /// <summary>
    /// The x along <paramref name="over"/> for which <c>Dot(matrix, x, over)</c> equals <paramref name="right"/>. The matrix has that axis
    /// and an alias of it, which the right side shares. Other axes hold separate systems. A singular matrix gives NaN.
    /// </summary>
    public static Tensor Solve(Tensor matrix, Tensor right, Axis over)
    {
        var rows = Partner(matrix, over, "Solve");
        right.Require(rows, "The right side of Solve");
        if (right.Shape.Has(over))
            throw new ModelingException($"The right side of Solve has the axis of the unknowns, '{over}'. Rename it to another alias.");
        return new MatrixSolve(matrix, right, rows, over);
    }

    /// <summary>The lower triangular L with L L' equal to a symmetric matrix. NaN unless the matrix is positive definite.</summary>
    /// <param name="matrix">A tensor with an axis and its alias. Its lower triangle is read.</param>
    /// <param name="columns">Which of the two runs along the columns of L.</param>
    public static Tensor Cholesky(Tensor matrix, Axis columns) => new MatrixRoot(matrix, Partner(matrix, columns, "Cholesky"), columns);

    /// <summary>log |det| of a square matrix, which has <paramref name="columns"/> and an alias of that axis.</summary>
    public static Tensor LogDeterminant(Tensor matrix, Axis columns) =>
        new MatrixLogDeterminant(matrix, Partner(matrix, columns, "LogDeterminant"), columns);

    internal static Axis Partner(Tensor matrix, Axis axis, string what)
    {
        matrix.Require(axis, what);
        return Array.FindAll(matrix.Shape, other => other != axis && other.Original == axis.Original) is [var partner]
            ? partner
            : throw new ModelingException(
                $"{what} needs a matrix over '{axis}' and one alias of it, but this one has {matrix.Shape.Describe()}.");
    }
}
