using MathNet.Numerics.LinearAlgebra;
using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>The eigenvalues of a small symmetric matrix, and its eigenvectors as columns.</summary>
internal sealed record Spectrum(double[] Values, Matrix Vectors)
{
    /// <summary>A matrix whose entries are all within <paramref name="negligible"/> of zero counts as diagonal.</summary>
    public static Spectrum OfSymmetric(Matrix matrix, double negligible)
    {
        var size = matrix.RowCount;
        matrix.MirrorUpperTriangle();
        if (size == 1 || Array.TrueForAll(matrix.Values, entry => Math.Abs(entry) <= negligible) || !AllFinite(matrix.Values))
            return new Spectrum([.. Enumerable.Range(0, size).Select(i => matrix[i, i])], Matrix.Identity(size));
        var decomposition = Matrix<double>.Build.DenseOfRowMajor(size, size, matrix.Values).Evd(Symmetricity.Symmetric);
        return new Spectrum(
            [.. decomposition.EigenValues.Select(value => value.Real)],
            new Matrix(size, size, decomposition.EigenVectors.ToRowMajorArray()));
    }

    /// <summary>
    /// The spectrum of AA' from the singular values of A, which resolves eigenvalues down to 1e-32 of the largest. A is overwritten.
    /// </summary>
    public static Spectrum OfRows(Matrix rows, double negligible)
    {
        var size = rows.RowCount;
        double[] squares = [.. Enumerable.Range(0, size).Select(i => Inner(rows.Row(i), rows.Row(i)))];
        if (size == 1 || Array.TrueForAll(squares, square => square <= negligible) || !AllFinite(squares))
            return new Spectrum(squares, Matrix.Identity(size));
        var decomposition = Matrix<double>.Build.DenseOfRowMajor(size, size, TriangularFactor(rows).Values).Svd();
        return new Spectrum(
            [.. decomposition.S.Select(value => value * value)], new Matrix(size, size, decomposition.VT.ToColumnMajorArray()));
    }

    /// <summary>R of A' = QR, by modified Gram-Schmidt, whose R is as accurate as Householder's.</summary>
    private static Matrix TriangularFactor(Matrix rows)
    {
        var upper = new Matrix(rows.RowCount, rows.RowCount);
        for (var i = 0; i < rows.RowCount; i++)
        {
            var row = rows.Row(i);
            upper[i, i] = Math.Sqrt(Inner(row, row));
            if (upper[i, i] == 0)
                continue;
            Rescale(row, 1 / upper[i, i]);
            for (var j = i + 1; j < rows.RowCount; j++)
            {
                upper[i, j] = Inner(row, rows.Row(j));
                AddScaled(rows.Row(j), -upper[i, j], row);
            }
        }
        return upper;
    }
}
