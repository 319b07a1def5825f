namespace Modeling;

/// <summary>A weight W for moments, held as a root R with R'R = W.</summary>
internal sealed record MomentWeight
{
    private readonly Whitener whitener;
    private readonly SparseMatrix? supplied;
    private readonly double scale;

    private MomentWeight(Whitener whitener, SparseMatrix? supplied, double scale, string description) =>
        (this.whitener, this.supplied, this.scale, Description) = (whitener, supplied, scale, description);

    public string Description { get; init; }

    /// <summary>True when W is the inverse of the moments' covariance, so that J is chi-squared.</summary>
    public bool IsEfficient { get; init; }

    public int Rank => whitener.Rank;

    /// <summary>The moments that get no weight, because they are combinations of earlier ones.</summary>
    public int[] Redundant => whitener.Redundant;

    public bool IsIndefinite => whitener.IsIndefinite;

    /// <summary>W = inverse(factor * matrix), without redundant moments.</summary>
    public static MomentWeight Inverse(SparseMatrix matrix, double factor, string description) =>
        new(Whitener.Of(matrix), null, 1 / Math.Sqrt(factor), description);

    /// <summary>With W = LL', the root is L' = inverse(L) W.</summary>
    public static MomentWeight Of(SparseMatrix weight, string description) => new(Whitener.Of(weight), weight, 1, description);

    public double[] Root(double[] moments) => whitener.Apply(supplied?.Times(moments) ?? moments).Scaled(scale);

    public SparseMatrix Root(SparseMatrix jacobian) => whitener.Apply(supplied?.Times(jacobian) ?? jacobian).Scaled(scale);

    public Matrix RootTranspose(Matrix matrix) =>
        scale * whitener.ApplyTranspose(matrix) is var spread && supplied is null ? spread : supplied!.Times(spread);
}
