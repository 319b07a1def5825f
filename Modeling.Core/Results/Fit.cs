namespace Modeling;

/// <summary>The result of an estimator. It is immutable, and may be shared between threads.</summary>
public sealed partial record Fit
{
    internal Fit()
    {
    }

    /// <summary>Such as "Maximum likelihood" or "Two-step GMM".</summary>
    public string Estimator { get; internal init; } = "";

    /// <summary>What the model is called, if it has been given a title.</summary>
    public string? Title { get; init; }

    /// <summary>True when the search, in every step, ended at a local optimum. A bound may bind there.</summary>
    public bool Converged { get; internal init; }

    /// <summary>
    /// True when the fit converged, its parameters are identified, and nothing prevents its errors. Otherwise see the warnings.
    /// </summary>
    public bool IsReliable { get; internal init; }

    /// <summary>How the last search ended.</summary>
    public Convergence Convergence { get; internal init; } = null!;

    /// <summary>The number of observations. Frequency weights count in it.</summary>
    public long Observations { get; internal init; }

    /// <summary>The observations of each equation.</summary>
    public IReadOnlyList<EquationSample> Equations { get; internal init; } = [];

    /// <summary>The rows left out for a missing value or an infinite fixed effect, counted once in each equation that loses them.</summary>
    public int Dropped => Equations.Sum(equation => equation.Dropped);

    /// <summary>What was minimised: minus the log-likelihood, the sum of squared residuals, or g'Wg with the last weight.</summary>
    public double Objective { get; internal init; }

    /// <summary>The log-likelihood; for least squares, that of normal residuals.</summary>
    public double? LogLikelihood { get; internal init; }

    /// <summary>The number of directions that the data identify, among this step's free parameters and fixed effects.</summary>
    public int Rank { get; internal init; }

    /// <summary>Akaike's criterion, -2 log L + 2 k, with <see cref="Rank"/> for k.</summary>
    public double? Aic => -2 * LogLikelihood + 2 * Rank;

    /// <summary>Schwarz's criterion, -2 log L + k log n.</summary>
    public double? Bic => Observations > 0 ? -2 * LogLikelihood + Rank * Math.Log(Observations) : null;

    /// <summary>
    /// The free parameters in the order of their declaration, after those of earlier steps. One that no row reaches has the value NaN.
    /// </summary>
    public IReadOnlyList<Estimate> Estimates { get; internal init; } = [];

    /// <summary>The values of the parameters that were held fixed.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The functions of the parameters that <see cref="WithDerived(string, Tensor)"/> has added.</summary>
    public IReadOnlyList<Estimate> Derived { get; internal init; } = [];

    /// <summary>The J test, and those that <see cref="WithTest"/> has added.</summary>
    public IReadOnlyList<HypothesisTest> Tests { get; internal init; } = [];

    /// <summary>What a reader must know before using the numbers, each with its kind and its remedy.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    /// <summary>The text of each of the <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.ToString())];

    /// <summary>The choices made, such as the weight and the covariance, by topic.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; internal init; } = new Dictionary<string, string>();

    /// <summary>The directions in which the parameters can move without changing the fit. Empty when all are identified.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>> FlatDirections { get; internal init; } = [];

    /// <summary>The objective after each iteration of the last search.</summary>
    public IReadOnlyList<double> Trace { get; internal init; } = [];

    internal Uncertainty Uncertainty { get; init; } = Uncertainty.None;

    /// <summary>Of Student's t; null for the normal distribution.</summary>
    internal double? DegreesOfFreedom { get; init; }

    /// <summary>Each step's models on their samples. A fit that was read from a file has none.</summary>
    internal FittedSteps Steps { get; init; } = FittedSteps.None;

    /// <summary>Set when this process holds only a part of the fit's rows.</summary>
    internal IPartition? Partition => Steps.Samples.Select(sample => sample.Units.Partition()).FirstOrDefault(own => own is not null);

    /// <summary>The estimates that have a value.</summary>
    internal IEnumerable<Estimate> Estimated => Estimates.Where(estimate => !double.IsNaN(estimate.Value));

    /// <summary>Their places among all the estimates.</summary>
    internal IEnumerable<int> PlacesOfEstimated => Enumerable.Range(0, Estimates.Count).Where(at => !double.IsNaN(Estimates[at].Value));

    internal Engine Engine { get; init; } = Engine.Default;

    /// <summary>What the estimator needs to fit again. A fit that was read from a file has none.</summary>
    internal object? Origin { get; init; }

    /// <summary>A parameter or a derived quantity by name. A fixed parameter has no error.</summary>
    public Estimate this[string name] => Estimates.Concat(Derived).FirstOrDefault(estimate => estimate.Name == name)
        ?? (Fixed.TryGetValue(name, out var value) ? new Estimate(name, value, double.NaN) : throw Unknown(name));

    /// <summary>The covariance of <see cref="Estimates"/>, with NaN for those that have no error.</summary>
    public double[,] CovarianceMatrix() => Uncertainty.Covariance(SparseMatrix.Identity(Estimates.Count)).ToArray();

    /// <summary>This fit with one more test to print and save.</summary>
    public Fit WithTest(HypothesisTest test) => this with { Tests = [.. Tests, test] };

    /// <summary>This fit with one more warning. With <paramref name="unreliable"/>, it also stops being <see cref="IsReliable"/>.</summary>
    public Fit WithWarning(string warning, bool unreliable = false) =>
        WithFindings(new Finding(FindingKind.Other, warning, remedy: "") { MakesUnreliable = unreliable });

    /// <summary>This fit with one more choice to print and save, in place of any on the same topic.</summary>
    public Fit WithChoice(string topic, string choice) =>
        this with { Choices = new OrderedDictionary<string, string>(Choices) { [topic] = choice } };

    internal Fit WithFindings(params IEnumerable<Finding> more)
    {
        Finding[] added = [.. more];
        return this with { Findings = [.. Findings, .. added], IsReliable = IsReliable && !added.Any(finding => finding.MakesUnreliable) };
    }

    internal ModelingException Unknown(string name) => new(
        $"The fit has no estimate '{name}'. The nearest names are {Wording.Nearest(name, Estimates.Concat(Derived).Select(e => e.Name))}.");
}

/// <summary>The observations of one equation.</summary>
/// <param name="Name">The equation's name; empty when the model has only one.</param>
/// <param name="Observations">How many it has.</param>
/// <param name="Dropped">How many rows it left out for a missing value or an infinite fixed effect.</param>
public sealed record EquationSample(string Name, long Observations, int Dropped);
