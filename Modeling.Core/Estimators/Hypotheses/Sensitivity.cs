namespace Modeling;

/// <summary>How much each estimate moves when each moment does, as in Andrews, Gentzkow and Shapiro (2017).</summary>
public sealed class Sensitivity
{
    private readonly Matrix transposed;

    private Sensitivity(string[] parameters, string[] moments, Matrix transposed) =>
        (Parameters, Moments, this.transposed) = (parameters, moments, transposed);

    /// <summary>The names of the rows.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Moments { get; }

    /// <summary>The derivative of an estimate in a moment; for minimum distance, in a target. NaN if the parameter is not identified.</summary>
    public double this[string parameter, string moment] => transposed[Find(Moments, moment), Find(Parameters, parameter)];

    /// <summary>The matrix -inverse(G'WG) G'W of a fit by GMM or minimum distance, with its last weight.</summary>
    public static Sensitivity Of(Fit fit)
    {
        var recipe = Recipe.Of(fit, "Sensitivity");
        if (recipe is not { Weight: not null, Last: { } step })
            throw new ModelingException("Sensitivity needs a fit by GMM or minimum distance with finite derivatives.");
        using var estimation = (MomentEstimation)recipe.Create(recipe.Options);
        var (each, undetermined) = (Matrix.Identity(step.Count), new bool[step.Count]);
        step.MarkUndetermined(each, undetermined);

        // A target enters its moment with a minus sign.
        var matrix = (recipe.Options is GmmOptions ? -1 : 1) * step.Project(step.Curvature.Solve(each));
        for (var at = 0; at < matrix.Values.Length; at++)
            matrix.Values[at] = undetermined[at % step.Count] ? double.NaN : matrix.Values[at];
        return new([.. recipe.Space.Free.Select(free => free.Name)], estimation.MomentNames, matrix);
    }

    /// <summary>The whole matrix, parameters by moments.</summary>
    public double[,] ToArray() => transposed.Transpose().ToArray();

    private static int Find(IReadOnlyList<string> names, string name) => names.Index().Where(pair => pair.Item == name).ToArray() switch
    {
        [var only] => only.Index,
        [] => throw new ModelingException($"The sensitivity has no '{name}'. The nearest names are {Wording.Nearest(name, names)}."),
        _ => throw new ModelingException($"Several moments are named '{name}'. Name the instruments with Columns, or use ToArray."),
    };
}
