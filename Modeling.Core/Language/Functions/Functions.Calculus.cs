namespace Modeling;

public static partial class Functions
{
    /// <summary>
    /// The derivative of each element of <paramref name="f"/>, as a tensor that can be differentiated again or used in a model.
    /// </summary>
    /// <param name="f">What to differentiate.</param>
    /// <param name="x">
    /// A parameter; or any part of <paramref name="f"/>, such as a column, for the derivative of each element of f in its own element of x.
    /// It follows every use of x as that was written, also through a column that <c>With</c> computed from x. A sum or a lag in
    /// such a column's formula stays fixed.
    /// </param>
    /// <param name="along">
    /// For an indexed parameter: an alias for each of its axes, to index the result. Needed where f has those axes too.
    /// </param>
    public static Tensor Derivative(Tensor f, Tensor x, params Axis[] along)
    {
        if (x.IsNumber)
            throw new ModelingException("Derivative needs a parameter, a column or an expression to differentiate in, not a constant.");
        if (x is not Parameter parameter)
        {
            return along.Length == 0
                ? new PartDerivative(f, x)
                : throw new ModelingException("Only a derivative in a parameter takes axes for its result.");
        }

        var (own, result) = (parameter.Declared, along.Length == 0 ? parameter.Declared : along);
        if (result.Length != own.Length || own.Zip(result).Any(pair => pair.First.Original != pair.Second.Original))
            throw new ModelingException(
                $"The derivative in '{x}' needs an alias for each of its axes ({own.Describe()}), not {result.Describe()}.");
        if (f.Shape.Overlaps(result))
        {
            throw new ModelingException(
                $"The expression has the axis {f.Shape.Within(result).Describe()}, and so would its derivative in '{x}'. " +
                "Give the result another: Derivative(f, x, axis.Alias(name)).");
        }
        return new ParameterDerivative(f, parameter, [.. result]);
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
        Implicit(map, start, over, options, isFixedPoint: true);

    private static Solver Implicit(Func<Tensor, Tensor> build, Tensor start, Axis[]? over, SolverOptions? options, bool isFixedPoint)
    {
        var what = isFixedPoint ? "FixedPoint" : "Root";
        if (options is { MaxIterations: < 1 } or { AveragedSteps: < 0 })
            throw new ModelingException($"{what} needs MaxIterations of 1 or more, and AveragedSteps of 0 or more.");

        var (unknown, equations) = WithAllAxes(build, start.Shape.Union(Shapes.Of(over ?? [])), what);
        if (!isFixedPoint && !equations.Shape.HasAll(unknown.Shape))
        {
            throw new ModelingException(
                $"Root has unknowns over {unknown.Shape.Describe()} but equations over {equations.Shape.Describe()}.");
        }
        if (!isFixedPoint && !equations.Unknowns.Contains(unknown))
            throw new ModelingException("The equations of Root do not depend on the unknown.");

        var solver = new Solver(unknown, start, equations, isFixedPoint, options ?? new());
        return over is null || over.HasAll(solver.Couples) ? solver : throw new ModelingException(
            $"The equations of {what} read each other along {solver.Couples.Without(over).Describe()}. Add that to over:.");
    }

    /// <summary>Builds the equations again until the unknown has all their axes.</summary>
    private static (Placeholder Unknown, Tensor Equations) WithAllAxes(Func<Tensor, Tensor> build, Axis[] shape, string what)
    {
        // More than any model has, so that a function which makes a new axis at each call is stopped.
        const int MostAxes = 16;
        while (shape.Length <= MostAxes)
        {
            var unknown = new Placeholder(Variable.Placeholder(shape, "unknown"));
            var equations = build(unknown);
            if (shape.HasAll(equations.Shape))
                return (unknown, equations);
            shape = shape.Union(equations.Shape);
        }
        throw new ModelingException($"The equations of {what} gain axes each time they are built. Make axes outside the function.");
    }
}
