namespace Modeling;

/// <summary>
/// The covariance as a file holds it. A parameter with no error has NaN in its row, unless a flat direction is the reason: then it has
/// the numbers of a generalised inverse, which give the right variance for a function that is level along every flat direction.
/// </summary>
internal sealed class SavedCovariance : Uncertainty
{
    /// <summary>Forming a covariance takes several matrices of its size, each of 800 MB at this limit.</summary>
    private const int MostEstimates = 10_000;

    /// <summary>A function is level along a direction when its slope there is below this share of the slope's terms.</summary>
    private const double Level = 1e-6;

    private readonly Matrix matrix;
    private readonly bool[] unknown;
    private readonly (int At, double Step)[][] flats;

    private SavedCovariance(Fit fit, double[][] triangle)
    {
        var places = fit.Estimates.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        flats = [.. fit.FlatDirections.Select(direction => direction.Select(pair => (places[pair.Key], pair.Value)).ToArray())];
        (matrix, unknown) = (new(triangle.Length, triangle.Length), Array.ConvertAll(triangle, row => !double.IsFinite(row[^1])));
        for (var i = 0; i < triangle.Length; i++)
        {
            for (var j = 0; j <= i; j++)
                matrix[i, j] = matrix[j, i] = unknown[i] || unknown[j] ? 0 : triangle[i][j];
        }
    }

    /// <summary>The uncertainty of a fit that has been read, from the lower triangle if its file has one.</summary>
    public static Uncertainty Of(Fit fit, double[][]? triangle) => triangle is not null ? new SavedCovariance(fit, triangle)
        : fit.Estimates.Concat(fit.Derived).Any(estimate => estimate.StandardError > 0) ? new Omitted()
        : None;

    /// <summary>False for a fit with no errors, and for one that was read without its covariance.</summary>
    public static bool IsAvailable(Fit fit) => fit.Uncertainty != None && fit.Uncertainty is not Omitted;

    /// <summary>What to save; null if there is nothing.</summary>
    public static Matrix? MatrixOf(Fit fit)
    {
        if (!IsAvailable(fit))
            return null;
        if (fit.Estimates.Count > MostEstimates)
        {
            throw new ModelingException(
                $"A covariance can be saved for up to {MostEstimates} estimates, but the fit has {fit.Estimates.Count}.");
        }

        // Without convergence, a parameter in a flat direction may also be running off.
        var (product, undetermined) = fit.Uncertainty.Unmasked(SparseMatrix.Identity(fit.Estimates.Count));
        HashSet<string> flat = fit.Converged && fit.Uncertainty.SpansFlatDirections ? [.. fit.FlatDirections.SelectMany(d => d.Keys)] : [];
        for (var i = 0; i < undetermined.Length; i++)
        {
            if (!undetermined[i] || flat.Contains(fit.Estimates[i].Name))
                continue;
            for (var j = 0; j < undetermined.Length; j++)
                product[i, j] = product[j, i] = double.NaN;
        }
        return product;
    }

    protected override (Matrix Left, Matrix Right) Halves(Matrix gradients, bool[] undetermined)
    {
        var functions = gradients.Transpose();
        for (var function = 0; function < undetermined.Length; function++)
        {
            var slopes = functions.Row(function).ToArray();
            undetermined[function] |= slopes.Where((slope, at) => slope != 0 && unknown[at]).Any() || Array.Exists(flats, flat =>
                Math.Abs(flat.Sum(move => slopes[move.At] * move.Step)) > Level * flat.Sum(move => Math.Abs(slopes[move.At] * move.Step)));
        }
        return (gradients, SparseMatrix.From(functions).Times(matrix).Transpose());
    }

    private sealed class Omitted : Uncertainty
    {
        protected override (Matrix Left, Matrix Right) Halves(Matrix gradients, bool[] undetermined) => throw new ModelingException(
            "This needs the covariance of the estimates, but the fit was saved without it. Save it with withCovariance: true, " +
            "or fit again with StartFrom.");
    }
}
