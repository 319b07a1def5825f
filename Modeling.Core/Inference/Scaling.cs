namespace Modeling;

/// <summary>The small-sample factors of a sandwich.</summary>
/// <param name="Factor">Multiplies the whole.</param>
/// <param name="ScalesClusters">True to multiply each clustered part by G / (G - 1) too.</param>
internal sealed record Scaling(double Factor, bool ScalesClusters)
{
    public static Scaling None { get; } = new(1, false);

    /// <summary>The sandwich of some steps, and its bandwidth if it is a HAC one. It is no covariance if the meat is not finite.</summary>
    public (Uncertainty Uncertainty, double Bandwidth) Sandwich(Linearisation[] steps, Meat meat, double[][] inputs)
    {
        if (meat.ByClusters(inputs, ScalesClusters) is { } parts)
        {
            var areFinite = Array.TrueForAll(parts, part => VectorArithmetic.AllFinite(part.Totals.Values));
            var scaled = Array.ConvertAll(parts, part => (part.Totals, Factor * part.Factor));
            return (areFinite ? Uncertainty.Sandwich(steps, scaled) : Uncertainty.None, 0);
        }
        var (matrix, bandwidth) = meat.Evaluate(inputs, ScalesClusters);
        var root = meat.Refined(matrix, inputs, bandwidth, ScalesClusters)?.Root.Scaled(Math.Sqrt(Factor));
        var isFinite = VectorArithmetic.AllFinite(matrix.Values);
        return (isFinite ? Uncertainty.Sandwich(steps, matrix.Scaled(Factor), root) : Uncertainty.None, bandwidth);
    }
}
