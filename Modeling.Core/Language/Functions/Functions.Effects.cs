namespace Modeling;

public static partial class Functions
{
    /// <summary>
    /// For each row, the sum of one free effect for its level of each factor. An estimator normalises the effects, solves them out and
    /// leaves them off its table. They include the constant. A model may have one such sum, and each row's term may read only its own.
    /// </summary>
    public static Tensor FixedEffects(params Factor[] factors)
    {
        Array.ForEach(factors, factor => ArgumentNullException.ThrowIfNull(factor));
        if (factors.Length == 0 || Array.Exists(factors, factor => factor.Over != factors[0].Over))
            throw new ModelingException("FixedEffects needs one or more factors of one dataset.");
        if (factors[0].Over.Kind != AxisKind.Rows)
            throw new ModelingException($"FixedEffects needs factors of rows, but '{factors[0]}' runs over '{factors[0].Over}'.");
        return new Effects([.. factors.DistinctBy(factor => factor.Index)]);
    }
}
