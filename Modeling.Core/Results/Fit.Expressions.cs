namespace Modeling;

/// <summary>How an expression is read at a fit's estimates, and on its sample.</summary>
public sealed partial record Fit
{
    /// <summary>
    /// An expression as a list of assignments. Its core is the one for this fit's rows and weights, as <see cref="Derive"/> takes them.
    /// </summary>
    public string ToString(Tensor expression, ExpressionForm form) => expression.Print(form, LoweringOf(new(Steps.Missing, [])));

    /// <summary>
    /// An expression in the core, whose sums take the fit's rows and weights. A file lacks those, so it refuses what needs them.
    /// </summary>
    internal Node Lower(Tensor expression, Reading? reading = null)
    {
        var summed = LostAxes.Length == 0 ? [] : Reduction.In(expression).SelectMany(sum => sum.Extent.Over);
        if (summed.FirstOrDefault(axis => axis.Kind is AxisKind.Rows or AxisKind.Levels && LostAxes.Contains(axis.Length)) is { } lost)
        {
            throw new ModelingException(
                $"The expression sums over '{lost}', where the fit left out or weighted some observations. A saved fit does not hold " +
                "which. Fit again, with StartFrom.");
        }
        var lowering = LoweringOf(reading ?? new(Steps.Missing, []));
        return Absent(expression, lowering) is { } absent
            ? Algebra.Where(absent, double.NaN, lowering.Of(expression))
            : lowering.Of(expression);
    }

    /// <summary>
    /// The parameters of some nodes at the fit's values, matched by name. Those that the fit estimated are free, and one that it could
    /// not estimate is NaN. An element that the expression fixes otherwise than the fit's model did is a counterfactual, and stays.
    /// </summary>
    internal ParameterSpace SpaceOf(params Node[] nodes)
    {
        var estimates = Estimates.ToDictionary(estimate => estimate.Name, estimate => estimate.Value);
        var declared = Steps.Parameters.SelectMany(parameter => parameter.Elements).Where(element => element.IsFixed)
            .Select(element => (element.Name, element.Value)).ToHashSet();
        return new(ParameterSpace.ParametersOf(nodes), (_, element) =>
        {
            if (element.IsFixed && !declared.Contains((element.Name, element.Value)))
                return RequireUnambiguous(element);
            if (estimates.TryGetValue(element.Name, out var value))
                return element with { Value = value, IsFixed = false };
            return Fixed.TryGetValue(element.Name, out value)
                ? element with { Value = value, IsFixed = true }
                : throw Unknown(element.Name);
        });
    }

    /// <summary>An expression's values, and its Jacobian in <see cref="Estimates"/>.</summary>
    internal (double[] Values, SparseMatrix Jacobian) Linearise(Tensor expression, string what)
    {
        RequireNoEffects(expression);
        expression.Shape.Partition().Forbid(WholeAxisNeed.EstimateForEach, expression.Shape.Describe());
        var core = Lower(expression);
        var space = SpaceOf(core);
        var inputs = space.Bind(space.Start);
        core = PartialSums.Finished(core, Engine, space.Inputs, inputs, space.Coordinates);
        using var workspace = new Workspace(Engine, space.Inputs);
        var (values, jacobian) = new CompiledVector(workspace, Coordinates.Of(core, expression.Layout), space.Coordinates).Jacobian(inputs);
        if (Array.Exists(values, double.IsNaN) && IsReliable && expression.Shape.All(axis => axis.Kind != AxisKind.Rows))
            RequireOnlyMissing(expression, core, space, workspace, what);
        return (values, InEstimates(jacobian, space, values));
    }

    /// <summary>A Jacobian in the free parameters of a space, as one in <see cref="Estimates"/>. A missing value has no slopes.</summary>
    internal SparseMatrix InEstimates(SparseMatrix jacobian, ParameterSpace space, double[] values)
    {
        var places = Estimates.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        var entries = jacobian.Entries().Where(entry => !double.IsNaN(values[entry.Row]))
            .Select(entry => (entry.Row, places[space.Free[entry.Column].Name], entry.Value));
        return SparseMatrix.FromEntries(values.Length, Estimates.Count, entries);
    }

    /// <summary>Where an expression reads a sum over a group that has no row left. Such a sum is missing, and not zero.</summary>
    private static Node? Absent(Tensor expression, Lowering lowering)
    {
        if (!expression.Holds.HasFlag(Holds.Groups))
            return null;
        var emptied = expression.Shape.Select(axis => lowering.GroupsLeft([expression], axis) is { } left ? !left : null);

        // Only some parts of the data may have missing cells, so those cannot be counted over all the parts.
        var missing = lowering.MissingCells.Of(expression);
        return emptied.Aggregate(missing is null || PartialSums.HasTotal(missing) ? null : missing, Algebra.Either);
    }

    private Lowering LoweringOf(Reading reading) => new(Steps.ScopeOfDerived(reading));

    // A saved fit does not hold how its model declared a parameter.
    private ParameterElement RequireUnambiguous(ParameterElement element) =>
        Steps.Parameters.Length == 0 && Fixed.TryGetValue(element.Name, out var held) && held != element.Value
            ? throw new ModelingException(
                $"The saved fit held '{element.Name}' at {Wording.Number(held)}, " +
                $"but the expression fixes it at {Wording.Number(element.Value)}. " +
                "Fix it at the fit's value, or write the number that you mean in its place.")
            : element;

    /// <summary>A NaN is an error, unless the expression reads a parameter that was not estimated, or a group has no row left.</summary>
    private void RequireOnlyMissing(Tensor expression, Node core, ParameterSpace space, Workspace workspace, string what)
    {
        if (Array.Exists(space.Start, double.IsNaN))
            return;
        var lowering = LoweringOf(new(Steps.Missing, []));
        var groups = Partition is null ? expression.Shape : [];
        var left = groups.Select(axis => lowering.GroupsLeft([expression], axis)).Aggregate((Node?)null, Algebra.Both);
        var present = Algebra.Where(left ?? 1, core, 0);
        if (new FaultTracer(workspace, space.Bind(space.Start)).Explain([Algebra.Where(Algebra.IsNaN(present), present, 0)]) is { } fault)
            throw new ModelingException($"{what} cannot be computed at the estimates: {fault}.");
    }
}
