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

    /// <summary>Multiplies by P: WG for moments, and the identity for scores.</summary>
    public Func<Matrix, Matrix> Project { get; init; } = matrix => matrix;

    /// <summary>C, the derivative of m in the earlier steps' parameters.</summary>
    public SparseMatrix? Cross { get; init; }

    /// <summary>The parameters that have no finite estimate.</summary>
    public int[] RunningOff { get; init; } = [];

    public int Count => Curvature.Scale.Length;

    /// <summary>Marks the columns of gradients whose functions this step does not determine.</summary>
    public void MarkUndetermined(Matrix gradients, bool[] undetermined)
    {
        if (RunningOff.Length + Curvature.FlatDirections.Count == 0)
            return;
        var (scale, columns) = (Curvature.Scale, SparseMatrix.From(gradients.Transpose()));
        var along = Curvature.FlatDirections.Select(flat => (Slopes: columns.Times(flat), Length: flat.Times(scale).Norm())).ToArray();
        for (var column = 0; column < columns.RowCount; column++)
        {
            var length = columns.ValuesOf(column).ToArray().Over([.. columns.ColumnsOf(column).ToArray().Select(at => scale[at])]).Norm();
            undetermined[column] |= columns.ColumnsOf(column).ContainsAny(RunningOff)
                || Array.Exists(along, flat => Math.Abs(flat.Slopes[column]) > Involved * length * flat.Length);
        }
    }
}
