namespace Modeling;

public sealed partial record Fit
{
    /// <summary>
    /// A function of the parameters, with its error by the delta method. Sums and means in it take the last step's rows and weights,
    /// and the data count as fixed. It is missing if it reads a parameter that was not estimated.
    /// </summary>
    public Estimate Derive(string name, Tensor expression) => DeriveEach(name, RequireOneNumber(name, expression))[0];

    /// <summary>As <see cref="Derive"/>, for each element of a tensor. They are named like <c>sigma[job=1]</c>.</summary>
    public IReadOnlyList<Estimate> DeriveEach(string name, Tensor expression)
    {
        var (values, jacobian) = Linearise(expression, $"'{name}'");
        var variances = Uncertainty.Variances(jacobian);

        // A step function of the estimates, such as a share above a threshold, has a slope of zero but is not certain.
        var mayJump = variances.Contains(0) && Graph.Order([Lower(expression)]).Any(ComparesEstimates);
        double VarianceAt(int at) => double.IsNaN(values[at]) || (mayJump && variances[at] == 0) ? double.NaN : variances[at];
        var layout = expression.Layout;
        return [.. values.Select((value, at) => EstimateOf(layout.NameAt(name, at), value, VarianceAt(at)))];
    }

    /// <summary>This fit with the elements of an expression among its <see cref="Derived"/> quantities, to print and save.</summary>
    public Fit WithDerived(string name, Tensor expression) => With(new(name, expression, fit => fit.DeriveEach(name, expression)));

    /// <summary>An expression at the estimates, such as fitted values or residuals: rows first, and NaN where a cell is missing.</summary>
    public double[] Evaluate(Tensor expression) =>
        expression.Holds.HasFlag(Holds.Effects) ? EvaluateWithEffects(expression) : ValuesOf(expression, Lower(expression));

    /// <summary>The Wald test that every element of the expressions is zero.</summary>
    public HypothesisTest WaldTest(params Tensor[] zero)
    {
        if (zero.Length == 0)
            throw new ModelingException("A Wald test needs at least one expression that the hypothesis sets to zero.");
        var parts = Array.ConvertAll(zero, expression => Linearise(expression, "The hypothesis"));
        double[] values = [.. parts.SelectMany(part => part.Values)];
        var jacobian = new Matrix(values.Length, Estimates.Count, [.. parts.SelectMany(part => part.Jacobian.ToMatrix().Values)]);
        return TestOf("Wald", values, SparseMatrix.From(jacobian));
    }

    /// <summary>The expressions behind <see cref="Derived"/>.</summary>
    internal Derivation[] Derivations { get; init; } = [];

    internal static Tensor RequireOneNumber(string name, Tensor expression) => expression.Shape.Length == 0
        ? expression
        : throw new ModelingException(
            $"'{name}' has {expression.Shape.Describe()}, but Derive gives one number. Take a Mean or a Sum, or use DeriveEach.");

    internal Fit With(Derivation derivation)
    {
        var added = derivation.In(this);
        var taken = Estimates.Concat(Derived).Select(estimate => estimate.Name).Intersect(added.Select(estimate => estimate.Name));
        return taken.FirstOrDefault() is { } name
            ? throw new ModelingException($"The fit has an estimate named '{name}' already.")
            : this with { Derived = [.. Derived, .. added], Derivations = [.. Derivations, derivation] };
    }

    internal Estimate EstimateOf(string name, double value, double variance) =>
        new(name, value, Math.Sqrt(variance)) { DegreesOfFreedom = DegreesOfFreedom };

    /// <summary>v' inverse(D V D') v, on as many degrees of freedom as D has independent rows.</summary>
    internal HypothesisTest TestOf(string name, double[] values, SparseMatrix jacobian)
    {
        var covariance = Uncertainty.Covariance(jacobian);
        if (!VectorArithmetic.AllFinite(covariance.Values) || Array.Exists(values, double.IsNaN))
        {
            throw new ModelingException(
                $"The {name} test needs errors for the parameters in it, but some have none. {string.Join(' ', Warnings)}");
        }
        var whitener = Whitener.Of(SparseMatrix.From(covariance));
        if (whitener.IsIndefinite || whitener.Rank == 0)
            throw new ModelingException($"The {name} test is undefined: the hypothesis has no positive variance at the estimates.");

        // A dependent restriction is harmless only if it follows from the others.
        var whitened = whitener.Apply(values);
        var implied = covariance * whitener.ApplyTranspose(whitened);
        bool Contradicts(int at) => Math.Abs(implied[at] - values[at]) > 1e-4 * (Math.Sqrt(covariance[at, at]) + Math.Abs(values[at]));
        if (Array.Exists(whitener.Redundant, Contradicts))
        {
            throw new ModelingException(
                $"The {name} test is undefined: its {values.Length} restrictions have a covariance of rank {whitener.Rank}. " +
                "They contradict each other, or outnumber the clusters.");
        }
        return HypothesisTest.ChiSquared(name, VectorArithmetic.Inner(whitened, whitened), whitener.Rank);
    }

    private double[] ValuesOf(Tensor expression, Node core)
    {
        var space = SpaceOf(core);
        var inputs = space.Bind(space.Start);
        using var workspace = new Workspace(Engine, space.Inputs);
        var values = workspace.Evaluate(inputs, PartialSums.Finished(core, Engine, space.Inputs, inputs))[0];
        return expression.Flatten(values[..expression.Shape.Size()]);
    }

    private bool ComparesEstimates(Node node) => node is Elementwise { Operation: LessThan or AtMost or Equality, IsDataOnly: false }
        && SpaceOf(node).Count > 0;
}
