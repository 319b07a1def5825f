namespace Modeling;

/// <summary>A compiled scalar expression. See <see cref="Compile"/>.</summary>
public sealed class ScalarFunction : CompiledFunction
{
    private readonly CompiledScalar compiled;

    internal ScalarFunction(Tensor expression, Engine engine, Parameter[] parameters)
        : base(expression, engine, parameters) => compiled = new(Workspace, Core, Space.Coordinates);

    /// <summary>The value at a point.</summary>
    public double Value(IReadOnlyList<double> point) => compiled.Value(Space.Bind(point));

    /// <summary>The first derivatives at a point.</summary>
    public double[] Gradient(IReadOnlyList<double> point) => compiled.Gradient(Space.Bind(point)).Gradient;

    /// <summary>The second derivatives at a point.</summary>
    public double[,] Hessian(IReadOnlyList<double> point) => ValueGradientAndHessian(point).Hessian.ToArray();

    /// <summary>All three in one pass over the data, with the Hessian kept sparse.</summary>
    public (double Value, double[] Gradient, SparseMatrix Hessian) ValueGradientAndHessian(IReadOnlyList<double> point) =>
        compiled.Hessian(Space.Bind(point));

    /// <summary>The Hessian times a direction, at a few times the cost of a gradient.</summary>
    public double[] HessianTimes(IReadOnlyList<double> point, IReadOnlyList<double> direction) => direction.Count == Space.Count
        ? compiled.HessianTimes(Space.Bind(point), [.. direction, 0])
        : throw new ModelingException($"The direction has {direction.Count} values, but there are {Space.Count} free parameters.");

    /// <summary>Compares your own gradient with the automatic one.</summary>
    public DerivativeCheck CheckGradient(IReadOnlyList<double> point, IReadOnlyList<double> yours) => DerivativeCheck.Of(
        "gradient", new Matrix(1, Space.Count, Gradient(point)), new Matrix(1, yours.Count, [.. yours]), _ => null, ParameterNames);

    /// <summary>Compares your own Hessian with the automatic one.</summary>
    public DerivativeCheck CheckHessian(IReadOnlyList<double> point, double[,] yours) =>
        DerivativeCheck.Of("Hessian", Matrix.From(Hessian(point)), Matrix.From(yours), row => ParameterNames[row], ParameterNames);
}
