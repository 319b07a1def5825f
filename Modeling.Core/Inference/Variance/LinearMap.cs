namespace Modeling;

/// <summary>Multiplies by the matrix M of a quadratic form l'Ml in some multipliers, without forming M.</summary>
internal sealed class LinearMap(Workspace workspace, Node form, Node[] multipliers, InnerTotals totals)
{
    private readonly ChainedScalar half = new(workspace, form / 2, SharedSums.Joined(multipliers), totals);

    public LinearMap(Workspace workspace, Node form, params Node[] multipliers)
        : this(workspace, form, multipliers, new(workspace, multipliers, []))
    {
    }

    public double[] Times(double[][] inputs, double[] vector)
    {
        var end = 0;
        return half.Gradient([.. inputs, .. multipliers.Select(part => vector[end..(end += part.Shape.Size())])]);
    }
}
