namespace Modeling;

/// <summary>Residuals that are linear in the free parameters, with instruments that hold none. They count as one regression.</summary>
/// <param name="Parts">One for each equation.</param>
/// <param name="Multipliers">One for each moment of the fit.</param>
/// <param name="Scale">The divisor n of the moments.</param>
internal sealed record LinearEquations(LinearEquations.Part[] Parts, Variable Multipliers, double Scale)
{
    /// <summary>The number of residuals.</summary>
    public double Count => Parts.Sum(part => part.Sample.Count * part.Shape.Without(part.Sample.Units).Volume());

    /// <summary>Null if the equations are not linear. It reads no row.</summary>
    public static LinearEquations? Of(ModelResidual[] residuals, ParameterSpace space, double scale)
    {
        if (residuals is not [{ Instruments: var (_, multipliers) }, ..] || space.Count == 0)
            return null;
        var parts = Array.ConvertAll(
            residuals, one => new Part(one.Model.Sample, one.Model.Lower(one.Residual), one.Instruments!.Value.Combination));
        var free = space.Coordinates.Nodes;
        var isLinear = parts.All(part =>
            LinearParameters.IsAffine(part.Residual, free) && !Graph.Dependents([part.Combination], free).Contains(part.Combination));

        // Moments that were written out as products, for FitMoments, do not say what their instruments are.
        var hasInstruments = parts.Any(part => part.Combination.Shape.Overlaps(part.Sample.Units));
        return isLinear && hasInstruments ? new(parts, multipliers, scale) : null;
    }

    /// <summary>The weighted sum of squares over n, of something that has a value for each residual of an equation.</summary>
    public Product Squared(Part part, Node x)
    {
        var masked = part.Sample.Mask(x);
        return new(masked, masked, part.Sample.Weight / Scale, part.Shape);
    }

    /// <param name="Sample">The equation's observations.</param>
    /// <param name="Residual">Its residual.</param>
    /// <param name="Combination">Its instruments times the multipliers.</param>
    internal sealed record Part(Sample Sample, Node Residual, Node Combination)
    {
        public Axis[] Shape => Residual.Shape.Union(Sample.Units);
    }
}
