namespace Modeling;

/// <summary>
/// Turns an expression into a function of a point, with exact derivatives. A point lists the free elements of the given parameters,
/// in order. Parameters not given are held at their starting values; if none is given, all are taken in the order of declaration.
/// </summary>
public static class Compile
{
    /// <summary>A function with one value, a gradient and a Hessian.</summary>
    public static ScalarFunction Scalar(Tensor expression, params Parameter[] parameters) => Scalar(expression, Engine.Default, parameters);

    /// <summary>The same on a given engine.</summary>
    public static ScalarFunction Scalar(Tensor expression, Engine engine, params Parameter[] parameters) => expression.Shape.Length == 0
        ? new(expression, engine, parameters)
        : throw new ModelingException(
            $"Compile.Scalar needs one number, but the expression has {expression.Shape.Describe()}. Sum it, or use Compile.Vector.");

    /// <summary>A function with many values and a sparse Jacobian: a residual's Xi, or a log-likelihood's scores by observation.</summary>
    public static VectorFunction Vector(Tensor expression, params Parameter[] parameters) => Vector(expression, Engine.Default, parameters);

    /// <summary>The same on a given engine.</summary>
    public static VectorFunction Vector(Tensor expression, Engine engine, params Parameter[] parameters) =>
        new(expression, engine, parameters);
}

/// <summary>What compiled functions share. They may be called from several threads. Disposing frees an engine's device memory.</summary>
public abstract class CompiledFunction : IDisposable
{
    private protected CompiledFunction(Tensor expression, Engine engine, Parameter[] listed)
    {
        Core = Lowering.Whole(expression);
        PartialSums.RequireNone([Core], WholeAxisNeed.TotalInFunction);
        var parameters = ParameterSpace.Distinct([.. listed, .. ParameterSpace.ParametersOf(Core).Except(listed)]);
        Space = listed.Length == 0
            ? new(parameters)
            : new(parameters, (owner, element) => listed.Contains(owner) ? element : element with { IsFixed = true });
        Workspace = new(engine, Space.Inputs);
        ParameterNames = [.. Space.Free.Select(element => element.Name)];
    }

    /// <summary>The name of each element of a point.</summary>
    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>The point of starting values.</summary>
    public double[] Start => Space.Start;

    private protected Node Core { get; }

    private protected ParameterSpace Space { get; }

    private protected Workspace Workspace { get; }

    /// <inheritdoc/>
    public void Dispose()
    {
        Workspace.Dispose();
        GC.SuppressFinalize(this);
    }
}
