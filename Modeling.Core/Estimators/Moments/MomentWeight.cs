namespace Modeling;

/// <summary>A weight W for moments, held as a root R with R'R = W.</summary>
internal sealed record MomentWeight
{
    private readonly Whitener whitener;
    private readonly SparseMatrix? before;
    private readonly double scale;

    private MomentWeight(Whitener whitener, SparseMatrix? before, double scale, string description) =>
        (this.whitener, this.before, this.scale, Description) = (whitener, before, scale, description);

    public string Description { get; init; }

    /// <summary>True when W is the inverse of the moments' covariance, so that J is chi-squared.</summary>
    public bool IsEfficient { get; init; }

    /// <summary>True when W is the inverse of the instruments' own products.</summary>
    public bool IsOfInstruments { get; init; }

    public int Rank => whitener.Rank;

    /// <summary>The moments that get no weight, because they are combinations of earlier ones.</summary>
    public int[] Redundant => whitener.Redundant;

    public bool IsIndefinite => whitener.IsIndefinite;

    /// <summary>Set when the moments are nearly collinear.</summary>
    public RefinedCholesky? Refined { get; private init; }

    /// <summary>W = inverse(factor * matrix), without redundant moments.</summary>
    public static MomentWeight Inverse(SparseMatrix matrix, double factor, string description, RefinedCholesky? refined = null) =>
        new(Whitener.Of(refined?.Curvatures ?? matrix), refined?.Directions, 1 / Math.Sqrt(factor), description) { Refined = refined };

    /// <summary>With W = LL', the root is L' = inverse(L) W.</summary>
    public static MomentWeight Of(SparseMatrix weight, string description) => new(Whitener.Of(weight), weight, 1, description);

    public double[] Root(double[] moments) => whitener.Apply(before?.Times(moments) ?? moments).Scaled(scale);

    public SparseMatrix Root(SparseMatrix jacobian) => whitener.Apply(before?.Times(jacobian) ?? jacobian).Scaled(scale);

    /// <summary>
    /// As <see cref="Root(SparseMatrix)"/>, and as accurate for nearly collinear instruments. <paramref name="along"/> gives l'D.
    /// </summary>
    public SparseMatrix Root(SparseMatrix jacobian, Func<double[], double[]> along) =>
        Refined is null ? Root(jacobian) : whitener.Apply(Refined.Turn(jacobian, along)).Scaled(scale);

    public Matrix RootTranspose(Matrix matrix)
    {
        var spread = scale * whitener.ApplyTranspose(matrix);
        return before?.TransposeTimes(spread) ?? spread;
    }
}
