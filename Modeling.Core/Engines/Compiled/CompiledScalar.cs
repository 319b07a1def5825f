namespace Modeling;

/// <summary>A scalar with its derivatives, each compiled when it is first wanted. The Hessian is forward mode over reverse.</summary>
internal sealed class CompiledScalar
{
    private readonly Coordinates variables;
    private readonly Lazy<Evaluator> value, gradient, hessian, product;

    /// <summary>The values of <paramref name="extra"/> follow those of the workspace's inputs.</summary>
    public CompiledScalar(Workspace workspace, Node scalar, Coordinates variables, params Node[] extra)
    {
        this.variables = variables;
        var slopes = new Lazy<Coordinates>(() => variables.GradientOf(scalar));
        value = new(() => workspace.Compile([scalar], null, extra));
        gradient = new(() => workspace.Compile([scalar, .. slopes.Value.Nodes], null, extra));
        hessian = new(() => workspace.Compile([scalar, .. slopes.Value.Nodes], slopes.Value.Jacobian(variables, true), extra));
        product = new(() =>
        {
            var direction = new Variable("direction", [Axis.Hidden("direction", Math.Max(variables.Count, 1))]);
            return workspace.Compile(variables.GradientOf(slopes.Value.Dot(direction)).Nodes, null, [.. extra, direction]);
        });
    }

    public double Value(double[][] inputs) => value.Value.Run(inputs).Nodes[0][0];

    public (double Value, double[] Gradient) Gradient(double[][] inputs)
    {
        var outputs = gradient.Value.Run(inputs).Nodes;
        return (outputs[0][0], variables.Collect(outputs.AsSpan(1)));
    }

    public (double Value, double[] Gradient, SparseMatrix Hessian) Hessian(double[][] inputs) => Hessian(hessian.Value, inputs);

    /// <summary>Estimates what <see cref="Hessian(double[][])"/> gives from a small share of the rows; null if it cannot.</summary>
    public Func<double[][], (double Value, double[] Gradient, SparseMatrix Hessian)>? ThinnedHessian() =>
        hessian.Value.Thinned(variables.Count) is { } thinned ? inputs => Hessian(thinned, inputs) : null;

    public double[] HessianTimes(double[][] inputs, double[] direction) =>
        variables.Collect(product.Value.Run([.. inputs, direction]).Nodes);

    private (double, double[], SparseMatrix) Hessian(Evaluator evaluator, double[][] inputs)
    {
        var (outputs, matrix) = evaluator.Run(inputs);
        return (outputs[0][0], variables.Collect(outputs.AsSpan(1)), matrix);
    }
}
