using static Modeling.VectorArithmetic;

namespace Modeling;

/// <summary>
/// Combines directions so that their images under a root of the curvature are orthonormal, by two rounds of Cholesky. Where that works it
/// is as accurate as a singular value decomposition, and many times faster.
/// </summary>
internal static class ConjugateDirections
{
    /// <summary>The first round may lose nearly all the digits. It has worked if the second finds the images almost orthogonal.</summary>
    private static readonly double[] LeastPivots = [1e-14, 0.5];

    /// <summary>The directions, as rows that each have a curvature of 1; null if their images are nearly dependent.</summary>
    /// <param name="basis">The given directions, as rows.</param>
    /// <param name="images">The root times each.</param>
    public static Matrix? Of(Matrix basis, Matrix images)
    {
        (basis, images) = (basis.Copy(), images.Copy());
        foreach (var (round, leastPivot) in LeastPivots.Index())
        {
            var gram = new Matrix(images.RowCount, images.RowCount);
            DenseProduct.Add(gram.View, 1, images.View, images.View.Transposed, upperOnly: true);
            double[] thresholds = [.. Enumerable.Range(0, gram.RowCount).Select(i => leastPivot * gram[i, i])];
            var factor = new DenseCholesky(gram, thresholds);
            if (!factor.Pivots.Zip(thresholds).All(pair => pair.First > pair.Second))
                return null;
            factor.SolveLower(basis.View);
            if (round < LeastPivots.Length - 1)
                factor.SolveLower(images.View);
        }
        return AllFinite(basis.Values) ? basis : null;
    }
}
