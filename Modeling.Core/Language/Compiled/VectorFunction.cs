namespace Modeling;

/// <summary>A compiled tensor, flattened with rows first and the last axis fastest. See <see cref="Compile"/>.</summary>
public sealed class VectorFunction : CompiledFunction
{
    private readonly CompiledVector compiled;
    private readonly Axis[] layout;

    internal VectorFunction(Tensor expression, Engine engine, Parameter[] parameters)
        : base(expression, engine, parameters)
    {
        layout = expression.Layout;
        compiled = new(Workspace, Coordinates.Of(Core, layout), Space.Coordinates);
    }

    /// <summary>The values at a point.</summary>
    public double[] Value(IReadOnlyList<double> point) => compiled.Value(Space.Bind(point));

    /// <summary>The first derivatives: a row for each value and a column for each parameter. The cost follows the nonzeros.</summary>
    public SparseMatrix Jacobian(IReadOnlyList<double> point) => compiled.JacobianAlone(Space.Bind(point));

    /// <summary>Compares your own Jacobian with the automatic one.</summary>
    public DerivativeCheck CheckJacobian(IReadOnlyList<double> point, double[,] yours) => DerivativeCheck.Of(
        "Jacobian", Jacobian(point).ToMatrix(), Matrix.From(yours), row => layout.NameAt("", row).Trim('[', ']'), ParameterNames);
}
