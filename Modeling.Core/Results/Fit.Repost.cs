namespace Modeling;

public sealed partial record Fit
{
    /// <summary>This fit with a covariance from a formula of your own. The errors of estimates and derived quantities follow it.</summary>
    /// <param name="covariance">In the order of <see cref="Estimates"/>.</param>
    /// <param name="description">What the result calls it.</param>
    public Fit WithCovariance(double[,] covariance, string description)
    {
        var matrix = Matrix.From(covariance);
        if (matrix.RowCount != Estimates.Count || matrix.ColumnCount != Estimates.Count)
        {
            throw new ModelingException(
                $"The fit has {Wording.Count(Estimates.Count, "estimate")}, " +
                $"but the covariance is {matrix.RowCount} x {matrix.ColumnCount}.");
        }
        if (Enumerable.Range(0, Estimates.Count).FirstOrDefault(at => matrix[at, at] < 0, -1) is >= 0 and var negative)
            throw new ModelingException($"The covariance gives '{Estimates[negative].Name}' a negative variance.");

        var fit = WithChoice("Covariance", description) with
        {
            Uncertainty = Uncertainty.Of(matrix),
            Estimates = [.. Estimates.Select((estimate, at) => estimate with { StandardError = Math.Sqrt(matrix[at, at]) })],
        };
        var renewed = Derivations.SelectMany(one => one.In(fit)).ToDictionary(estimate => estimate.Name);
        return fit with
        {
            Derived =
            [
                .. Derived.Select(old => !double.IsNaN(old.StandardError) && renewed.TryGetValue(old.Name, out var estimate)
                    ? estimate
                    : old with { StandardError = double.NaN }),
            ],
        };
    }

    /// <summary>
    /// As <see cref="WithDerived(string, Tensor)"/>, but with no standard error. It serves a statistic such as the residuals' spread,
    /// whose error comes from the rows themselves, which the delta method holds fixed.
    /// </summary>
    public Fit WithStatistic(string name, Tensor expression) => With(new(
        name, expression, fit => [.. fit.DeriveEach(name, expression).Select(estimate => estimate with { StandardError = double.NaN })]));
}
