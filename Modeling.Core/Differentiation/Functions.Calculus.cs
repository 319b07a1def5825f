namespace Modeling;

public static partial class Functions
{
    /// <summary>
    /// The derivative of each element of <paramref name="f"/>, as a tensor that can be differentiated again or used in a model.
    /// </summary>
    /// <param name="f">What to differentiate.</param>
    /// <param name="x">
    /// A parameter; or any part of <paramref name="f"/>, such as a column, for the derivative of each element of f in its own element of x.
    /// </param>
    /// <param name="along">
    /// For an indexed parameter: an alias for each of its axes, to index the result. Needed where f has those axes too.
    /// </param>
    public static Tensor Derivative(Tensor f, Tensor x, params Axis[] along)
    {
        if (x is Constant)
            throw new ModelingException("Derivative needs a parameter, a column or an expression to differentiate in, not a constant.");
        if (x is not Parameter parameter)
            return ElementwiseDerivative(f, x, along);

        var (own, result) = (parameter.Layout, along.Length == 0 ? parameter.Layout : along);
        if (result.Length != own.Length || own.Zip(result).Any(pair => pair.First.Original != pair.Second.Original))
            throw new ModelingException(
                $"The derivative in '{x}' needs an alias for each of its axes ({own.Describe()}), not {result.Describe()}.");
        if (f.Shape.Overlaps(result))
        {
            throw new ModelingException(
                $"The expression has the axis {f.Shape.Within(result).Describe()}, and so would its derivative in '{x}'. " +
                "Give the result another: Derivative(f, x, axis.Alias(name)).");
        }
        if (f.Shape.Length == 0 && own.Length > 0)
            return Gather.Rename(Reverse.Gradient(f, x)[0], own, result);
        var hidden = Array.ConvertAll(own, axis => axis.HiddenAlias());
        return Gather.Rename(Forward.Dense(f, x, own, hidden), hidden, result);
    }

    /// <summary>
    /// The x at which <paramref name="residual"/> is zero, by Newton's method with step halving. It is NaN where the search fails.
    /// The unknown has the axes of the start and of the residual, so a residual with rows has a root for each row.
    /// </summary>
    /// <param name="residual">Builds the equations from the unknown. It may be called more than once.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="over">
    /// The axes along which the equations are solved together. By default, those along which they read each other.
    /// </param>
    /// <param name="options">Limits on the search.</param>
    public static Tensor Root(Func<Tensor, Tensor> residual, Tensor start, Axis[]? over = null, SolverOptions? options = null) =>
        Implicit(residual, start, over, options, isFixedPoint: false);

    /// <summary>
    /// The x that <paramref name="map"/> leaves unchanged, by averaged iteration and then Newton's method. It is NaN where the search
    /// fails.
    /// </summary>
    /// <param name="map">Builds T(x) from the unknown. It may be called more than once.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="over">
    /// The axes along which the equations are solved together. By default, those along which they read each other.
    /// </param>
    /// <param name="options">The method and its limits.</param>
    public static Tensor FixedPoint(Func<Tensor, Tensor> map, Tensor start, Axis[]? over = null, SolverOptions? options = null) =>
        Implicit(x => map(x) - x, start, over, options, isFixedPoint: true);

    private static Tensor ElementwiseDerivative(Tensor f, Tensor x, Axis[] along)
    {
        var interned = new Interner().Intern([f, x]);
        if (along.Length > 0)
            throw new ModelingException("Only a derivative in a parameter takes axes for its result.");
        if (Graph.CoupledAxes(interned[0], interned[1]) is { Length: > 0 } coupled)
        {
            throw new ModelingException(
                $"The expression combines the elements of x along {coupled.Describe()}, so it has no derivative element by element. " +
                "Differentiate before summing, or in a parameter.");
        }
        return Forward.Directional(interned[0], [(interned[1], 1)]);
    }

    private static Solution Implicit(Func<Tensor, Tensor> equations, Tensor start, Axis[]? over, SolverOptions? options, bool isFixedPoint)
    {
        var what = isFixedPoint ? "FixedPoint" : "Root";
        if (options is { MaxIterations: < 1 } or { AveragedSteps: < 0 })
            throw new ModelingException($"{what} needs MaxIterations of 1 or more, and AveragedSteps of 0 or more.");

        var unknown = Variable.Placeholder(start.Shape.Union(Shapes.Of(over ?? [])));
        var residual = equations(unknown);
        while (!unknown.Shape.HasAll(residual.Shape))
        {
            var wider = Variable.Placeholder(unknown.Shape.Union(residual.Shape));
            (unknown, residual) = (wider, equations(wider));
            if (unknown.Shape.Length > 16)
                throw new ModelingException($"The equations of {what} gain axes each time they are built. Make axes outside the function.");
        }
        if (!residual.Shape.HasAll(unknown.Shape))
            throw new ModelingException(
                $"{what} has unknowns over {unknown.Shape.Describe()} but equations over {residual.Shape.Describe()}.");
        if (!Graph.Order([residual], node => !node.IsDataOnly).Contains(unknown))
            throw new ModelingException($"The equations of {what} do not depend on the unknown.");

        var coupled = Graph.CoupledAxes(residual, unknown);
        if (over is not null && !over.HasAll(coupled))
            throw new ModelingException(
                $"The equations of {what} read each other along {coupled.Without(over).Describe()}. Add that to over:.");
        var closure = Closure.Of([new Interner().Intern(residual)], [unknown]);
        return new(new(unknown, closure.Inputs, closure.Outputs[0], coupled, isFixedPoint, options ?? new()), [start, .. closure.Captured]);
    }
}
