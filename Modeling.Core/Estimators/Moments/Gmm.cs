namespace Modeling;

/// <summary>
/// The generalised method of moments. By default: two steps, from inverse(Z'Z/n), with a robust, uncentred S and sandwich errors.
/// </summary>
public static partial class Gmm
{
    /// <summary>Estimates from E[instruments * residual] = 0.</summary>
    public static Fit Fit(Tensor residual, Instruments instruments, GmmOptions? options = null) =>
        Fit([new Equation("", residual, instruments)], options);

    /// <summary>Estimates several equations together, each with its own rows and instruments.</summary>
    public static Fit Fit(IReadOnlyList<Equation> equations, GmmOptions? options = null)
    {
        Equation[] own = [.. equations];
        if (own.Length == 0)
            throw new ModelingException("GMM needs at least one equation.");
        if (own.CountBy(equation => equation.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ModelingException($"Two equations are named '{repeated}'.");
        Tensor[] roots = [.. own.SelectMany(equation => equation.Written)];
        return Estimation.Fit(roots, chosen => MomentEstimation.Of(own, (GmmOptions)chosen), options ?? new());
    }

    /// <summary>Estimates from E[moments] = 0, where each observation has one value, or one for each label of some other axes.</summary>
    public static Fit FitMoments(Tensor moments, GmmOptions? options = null) => Fit(moments, Instruments.Constant, options);
}

/// <summary>A residual, and the instruments that it is uncorrelated with.</summary>
/// <param name="Name">What results and messages call the equation.</param>
/// <param name="Residual">One value for each observation. Along any further axis, each label is an equation of its own.</param>
/// <param name="Instruments">Columns, dummies, or several such blocks.</param>
public sealed record Equation(string Name, Tensor Residual, Instruments Instruments)
{
    /// <summary>A condition that picks this equation's rows. Rows with a missing value are left out in any case.</summary>
    public Tensor? Rows { get; init; }

    /// <summary>True for the levels of a dynamic panel, whose errors also enter the differences in the equation before it.</summary>
    internal bool IsInLevels { get; init; }

    /// <summary>The residual and the instruments' values, as the user wrote them.</summary>
    internal IEnumerable<Tensor> Written => Instruments.Blocks.Select(block => block.Values).Prepend(Residual);

    /// <summary>The expressions whose missing cells drop an observation.</summary>
    internal IEnumerable<Tensor> Roots => Instruments.Blocks.SelectMany(block => block.Roots).Prepend(Residual);

    internal object?[] Definition =>
        [Residual, Rows, .. Instruments.Blocks.SelectMany(block => block.Definition), .. IsInLevels ? ["levels"] : Array.Empty<object>()];
}
