namespace Modeling;

/// <summary>An engine's session with the inputs that all its compiled expressions take: parameters, as a rule.</summary>
internal sealed class Workspace(Engine engine, Tensor[] inputs) : IDisposable
{
    private readonly Session session = engine.Open();

    /// <summary>Compiles tensors, and perhaps a matrix beside them so that they share their work.</summary>
    /// <param name="tensors">What to evaluate.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="extra">Further inputs, whose values come last.</param>
    public Evaluator Compile(Tensor[] tensors, SparseAssembly? matrix = null, params Tensor[] extra) =>
        new(session.Compile([.. inputs, .. extra], [.. tensors, .. matrix?.Outputs ?? []]), tensors.Length, matrix);

    public double[][] Evaluate(double[][] values, params Tensor[] tensors) => Compile(tensors).Run(values).Tensors;

    public SparseMatrix Evaluate(double[][] values, SparseAssembly matrix) => Compile([], matrix).Run(values).Matrix;

    public void Dispose() => session.Dispose();
}

internal sealed class Evaluator(Executable executable, int count, SparseAssembly? matrix)
{
    private static readonly SparseMatrix None = new(0, [0], [], []);

    public (double[][] Tensors, SparseMatrix Matrix) Run(double[][] inputs)
    {
        var outputs = executable.Run(inputs);
        return matrix is null ? (outputs, None) : (outputs[..count], matrix.Fill(outputs.AsSpan(count)));
    }
}
