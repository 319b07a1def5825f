namespace Modeling;

/// <summary>Multiplies by the matrix M of a quadratic form l'Ml in some multipliers, without forming M.</summary>
internal sealed class LinearMap(Workspace workspace, Node form, params Node[] multipliers)
{
    private readonly CompiledScalar half = new(workspace, form / 2, Influence.Join([.. multipliers.Select(Coordinates.Of)]), multipliers);

    public double[] Times(double[][] inputs, double[] vector)
    {
        var end = 0;
        return half.Gradient([.. inputs, .. multipliers.Select(part => vector[end..(end += part.Shape.Size())])]).Gradient;
    }
}
