namespace Modeling;

/// <summary>
/// One estimator near its estimate. It solves P'm = 0, so its error is -inverse(H) P' (m + C e), where e is the error of earlier steps.
/// </summary>
/// <param name="Curvature">H, factorised.</param>
/// <param name="Influence">The noise in m; null when it is unknown.</param>
internal sealed record Linearisation(CurvatureFactor Curvature, Influence? Influence)
{
    /// <summary>A function is not identified when this share of its gradient lies along a flat direction.</summary>
    private const double Involved = 1e-6;

    private static readonly Func<Matrix, Matrix> Unchanged = matrix => matrix;

    /// <summary>Multiplies by P: WG for moments, and the identity for scores.</summary>
    public Func<Matrix, Matrix> Project { get; init; } = Unchanged;

    /// <summary>True when P is the identity.</summary>
    public bool IsOfScores => Project == Unchanged;

    /// <summary>Writes P'MP as J'NJ with sparse factors: given M, it gives J and N.</summary>
    public Func<SparseMatrix, (SparseMatrix Root, SparseMatrix Meat)> Whiten { get; init; } =
        meat => (SparseMatrix.Identity(meat.RowCount), meat);

    /// <summary>C, the derivative of m in the earlier steps' parameters.</summary>
    public SparseMatrix? Cross { get; init; }

    /// <summary>The parameters that have no finite estimate.</summary>
    public int[] RunningOff { get; init; } = [];

    public int Count => Curvature.Scale.Length;

    private bool DeterminesAll => RunningOff.Length + Curvature.FlatDirections.Count == 0;

    /// <summary>Marks the columns of gradients whose functions this step does not determine.</summary>
    public void MarkUndetermined(Matrix gradients, bool[] undetermined)
    {
        if (!DeterminesAll)
            Mark(SparseMatrix.From(gradients.Transpose()), undetermined);
    }

    /// <summary>The variances of a Jacobian's functions, with NaN for those that this step does not determine.</summary>
    public double[] Masked(SparseMatrix jacobian, double[] variances)
    {
        var undetermined = new bool[variances.Length];
        if (!DeterminesAll)
            Mark(jacobian, undetermined);
        return [.. variances.Select((variance, i) => undetermined[i] ? double.NaN : variance)];
    }

    private void Mark(SparseMatrix columns, bool[] undetermined)
    {
        var scale = Curvature.Scale;
        var along = Curvature.FlatDirections.Select(flat => (Slopes: columns.Times(flat), Length: flat.Times(scale).Norm())).ToArray();
        for (var column = 0; column < columns.RowCount; column++)
        {
            var length = columns.ValuesOf(column).ToArray().Over([.. columns.ColumnsOf(column).ToArray().Select(at => scale[at])]).Norm();
            undetermined[column] |= columns.ColumnsOf(column).ContainsAny(RunningOff)
                || Array.Exists(along, flat => Math.Abs(flat.Slopes[column]) > Involved * length * flat.Length);
        }
    }
}
