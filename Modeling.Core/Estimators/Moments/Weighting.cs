namespace Modeling;

/// <summary>The weight W in the objective g'Wg.</summary>
public sealed class Weighting
{
    private readonly string description;

    private Weighting(string description, Matrix? matrix = null) => (this.description, Matrix) = (description, matrix);

    /// <summary>inverse(Z'Z/n) for each equation, as in 2SLS. The default first weight of GMM.</summary>
    public static Weighting Instruments { get; } = new("inverse(Z'Z/n)");

    /// <summary>inverse(Z'Z). It gives the estimates and errors of <see cref="Instruments"/>, with an objective n times smaller.</summary>
    public static Weighting UnscaledInstruments { get; } = new("inverse(Z'Z)");

    /// <summary>The identity matrix.</summary>
    public static Weighting Identity { get; } = new("identity");

    /// <summary>The inverse of the moments' variances. If those depend on the parameters, a preliminary fit supplies them.</summary>
    public static Weighting Diagonal { get; } = new("inverse(diagonal of S)");

    /// <summary>The inverse of the moments' covariance. If that depends on the parameters, a preliminary fit supplies them.</summary>
    public static Weighting Optimal { get; } = new("inverse(S)");

    internal Matrix? Matrix { get; }

    /// <summary>The time of <see cref="Differences"/>.</summary>
    internal Time? Time { get; private init; }

    internal object?[] Definition => Time is null ? [description, Matrix] : [description, Time];

    /// <summary>
    /// inverse(Z'HZ/n) for residuals that are first differences, where H has 2 on its diagonal and -1 between a unit's adjacent periods.
    /// It is efficient if the errors in levels are independent, with one variance.
    /// </summary>
    public static Weighting Differences(Time time) =>
        new("inverse(Z'HZ/n) for differences") { Time = time ?? throw new ArgumentNullException(nameof(time)) };

    /// <summary>A symmetric, positive semidefinite matrix, with the moments in order: by equation, then by instrument.</summary>
    public static Weighting Supplied(double[,] matrix) => new("supplied", Symmetric(matrix, "A supplied weight"));

    /// <inheritdoc/>
    public override string ToString() => description;

    internal static Matrix Symmetric(double[,] entries, string what)
    {
        var matrix = Matrix.From(entries);
        if (matrix.RowCount != matrix.ColumnCount || !VectorArithmetic.AllFinite(matrix.Values))
        {
            throw new ModelingException(
                $"{what} must be a square matrix of finite numbers. This one is {matrix.RowCount} x {matrix.ColumnCount}.");
        }
        for (var i = 0; i < matrix.RowCount; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i, j] - matrix[j, i]) > 1e-7 * Math.Sqrt(Math.Abs(matrix[i, i] * matrix[j, j])))
                    throw new ModelingException($"{what} must be symmetric, but its entries [{i}, {j}] and [{j}, {i}] differ.");
            }
        }
        matrix.MirrorUpperTriangle();
        return Whitener.Of(SparseMatrix.From(matrix)).IsIndefinite
            ? throw new ModelingException($"{what} must be positive semidefinite, but it has a negative eigenvalue.")
            : matrix;
    }
}
