namespace Modeling;

public sealed partial record Fit
{
    /// <summary>
    /// A function of the parameters, with its error by the delta method. Sums and means in it take the fit's rows and weights.
    /// </summary>
    public Estimate Derive(string name, Tensor expression) => expression.Shape.Length == 0
        ? DeriveEach(name, expression)[0]
        : throw new ModelingException(
            $"'{name}' has {expression.Shape.Describe()}, but Derive gives one number. Take a Mean or a Sum, or use DeriveEach.");

    /// <summary>As <see cref="Derive"/>, for each element of a tensor. They are named like <c>sigma[job=1]</c>.</summary>
    public IReadOnlyList<Estimate> DeriveEach(string name, Tensor expression)
    {
        var (values, jacobian) = Linearise(expression, $"'{name}'");
        var variances = Uncertainty.Variances(jacobian);

        // A step function of the estimates, such as a share above a threshold, has a slope of zero but is not certain.
        if (variances.Contains(0) && Graph.Order([expression]).Any(ComparesEstimates))
            variances = Array.ConvertAll(variances, variance => variance == 0 ? double.NaN : variance);
        return [.. values.Select((value, at) => EstimateOf(expression.Shape.NameAt(name, at), value, variances[at]))];
    }

    /// <summary>This fit with the elements of an expression among its <see cref="Derived"/> quantities, to print and save.</summary>
    public Fit WithDerived(string name, Tensor expression)
    {
        var added = DeriveEach(name, expression);
        return Estimates.Concat(Derived).IntersectBy(added.Select(estimate => estimate.Name), estimate => estimate.Name).FirstOrDefault() is { } taken
            ? throw new ModelingException($"The fit has an estimate named '{taken.Name}' already.")
            : this with { Derived = [.. Derived, .. added], Derivations = [.. Derivations, (name, expression)] };
    }

    /// <summary>An expression at the estimates, such as fitted values or residuals: rows first, and NaN where a cell is missing.</summary>
    public double[] Evaluate(Tensor expression)
    {
        var space = SpaceOf(expression);
        using var workspace = new Workspace(Engine, [.. space.Parameters]);
        return workspace.Evaluate(
            space.Bind(space.Start), RankTotals.Complete(OnSample(expression), space, Engine))[0][..expression.Shape.Size()];
    }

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

    /// <summary>The expressions behind <see cref="Derived"/>, so that replications can compute them again.</summary>
    internal (string Name, Tensor Expression)[] Derivations { get; init; } = [];

    internal Estimate EstimateOf(string name, double value, double variance) =>
        new(name, value, Math.Sqrt(variance)) { DegreesOfFreedom = DegreesOfFreedom };

    /// <summary>v' inverse(D V D') v, on as many degrees of freedom as D has independent rows.</summary>
    internal HypothesisTest TestOf(string name, double[] values, SparseMatrix jacobian)
    {
        var covariance = Uncertainty.Covariance(jacobian);
        if (!VectorArithmetic.AllFinite(covariance.Values))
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
        if (Array.Exists(whitener.Redundant, at => Math.Abs(implied[at] - values[at]) > 1e-4 * (Math.Sqrt(covariance[at, at]) + Math.Abs(values[at]))))
        {
            throw new ModelingException(
                $"The {name} test is undefined: its {values.Length} restrictions have a covariance of rank {whitener.Rank}. " +
                "They contradict each other, or outnumber the clusters.");
        }
        return HypothesisTest.ChiSquared(name, VectorArithmetic.Inner(whitened, whitened), whitener.Rank);
    }

    /// <summary>An expression's parameters at the fit's values, matched by name. Those that the fit estimated are free.</summary>
    internal ParameterSpace SpaceOf(Tensor expression)
    {
        var estimated = Estimates.ToDictionary(estimate => estimate.Name, estimate => estimate.Value);
        return new(Graph.Parameters(expression), (_, element) =>
            estimated.TryGetValue(element.Name, out var value) ? new(element.Name, value, Constraint.None)
            : Fixed.TryGetValue(element.Name, out value) ? element with { Value = value, IsFixed = true }
            : element.IsFixed ? element
            : throw Unknown(element.Name));
    }

    private bool ComparesEstimates(Tensor node) =>
        node is Elementwise { Code: OpCode.Less or OpCode.LessOrEqual or OpCode.Equal, IsDataOnly: false } && SpaceOf(node).Count > 0;

    /// <summary>An expression whose sums take the fit's rows and weights. A file does not hold those, so it refuses what needs them.</summary>
    private Tensor OnSample(Tensor expression)
    {
        var summed = LostAxes.Length == 0 ? [] : Graph.Order([expression]).OfType<Reduce>().SelectMany(reduce => reduce.Over);
        return summed.FirstOrDefault(axis => axis.Kind is AxisKind.Rows or AxisKind.Levels && LostAxes.Contains(axis.Length)) is { } lost
            ? throw new ModelingException(
                $"The expression sums over '{lost}', where the fit left out or weighted some observations. A saved fit does not hold " +
                "which. Fit again, with StartFrom.")
            : Sample.Restrict(expression, Samples);
    }

    /// <summary>An expression's values, and its Jacobian in <see cref="Estimates"/>.</summary>
    private (double[] Values, SparseMatrix Jacobian) Linearise(Tensor expression, string what)
    {
        if (RowSplit.Of(expression.Shape) is not null)
        {
            throw RowSplit.Refusal(
                $"An estimate for each {expression.Shape.Describe()}", "Take a Mean or a Sum, or use Evaluate for this rank's own.");
        }
        var space = SpaceOf(expression);
        var restricted = RankTotals.Complete(OnSample(expression), space, Engine, withSlopes: true);
        using var workspace = new Workspace(Engine, [.. space.Parameters]);
        var inputs = space.Bind(space.Start);
        var (values, jacobian) = new CompiledVector(workspace, Coordinates.Of(restricted), Coordinates.Of(space)).Jacobian(inputs);
        if (Array.Exists(values, double.IsNaN) && IsReliable && expression.Shape.All(axis => axis.Kind != AxisKind.Rows))
        {
            throw new ModelingException(
                $"{what} cannot be computed at the estimates: {new FaultTracer(workspace, inputs).Explain([restricted])}.");
        }

        var places = Estimates.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        var entries = jacobian.Entries().Select(entry => (entry.Row, places[space.Free[entry.Column].Name], entry.Value));
        return (values, SparseMatrix.FromEntries(values.Length, Estimates.Count, entries));
    }
}
