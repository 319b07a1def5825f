namespace Modeling;

/// <summary>A vector with its derivatives, each compiled when it is first wanted.</summary>
internal sealed class CompiledVector
{
    private readonly Coordinates vector, variables;
    private readonly Lazy<Evaluator> value, jacobian, jacobianAlone;
    private readonly Lazy<CompiledScalar> weighted;

    public CompiledVector(Workspace workspace, Coordinates vector, Coordinates variables)
    {
        (this.vector, this.variables) = (vector, variables);
        value = new(() => workspace.Compile(vector.Nodes));
        jacobian = new(() => workspace.Compile(vector.Nodes, vector.Jacobian(variables)));
        jacobianAlone = new(() => workspace.Compile([], vector.Jacobian(variables)));
        weighted = new(() =>
        {
            var weights = new Variable("weights", [vector.Parts[0].Positions.Target]);
            return new(workspace, vector.Dot(weights), variables, weights);
        });
    }

    public double[] Value(double[][] inputs) => vector.Collect(value.Value.Run(inputs).Nodes);

    public (double[] Value, SparseMatrix Jacobian) Jacobian(double[][] inputs) => Jacobian(jacobian.Value, inputs);

    /// <summary>Estimates what <see cref="Jacobian(double[][])"/> gives from a small share of the rows; null if it cannot.</summary>
    public Func<double[][], (double[] Value, SparseMatrix Jacobian)>? ThinnedJacobian() =>
        jacobian.Value.Thinned(variables.Count) is { } thinned ? inputs => Jacobian(thinned, inputs) : null;

    public SparseMatrix JacobianAlone(double[][] inputs) => jacobianAlone.Value.Run(inputs).Matrix;

    /// <summary>The sum of the elements' gradients, each times its weight, without forming the Jacobian.</summary>
    public double[] Gradient(double[][] inputs, double[] weights) => weighted.Value.Gradient([.. inputs, weights]).Gradient;

    /// <summary>The sum of the elements' Hessians, each times its weight.</summary>
    public SparseMatrix Hessian(double[][] inputs, double[] weights) => weighted.Value.Hessian([.. inputs, weights]).Hessian;

    private (double[], SparseMatrix) Jacobian(Evaluator evaluator, double[][] inputs)
    {
        var (outputs, matrix) = evaluator.Run(inputs);
        return (vector.Collect(outputs), matrix);
    }
}
