namespace Modeling;

/// <summary>An engine's session with the inputs that all its compiled expressions take: parameters, as a rule.</summary>
/// <remarks>With a split, every result is added up over the ranks, so it must be linear in the sums over rows.</remarks>
internal sealed class Workspace(Engine engine, Tensor[] inputs, RowSplit? split = null) : IDisposable
{
    private readonly Session session = engine.Open();

    public RowSplit? Split => split;

    /// <summary>Compiles tensors, and perhaps a matrix beside them so that they share their work.</summary>
    /// <param name="tensors">What to evaluate.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="extra">Further inputs, whose values come last.</param>
    public Evaluator Compile(Tensor[] tensors, SparseAssembly? matrix = null, params Tensor[] extra)
    {
        if (split is not null && Array.Exists(tensors, tensor => RowSplit.Of(tensor.Shape) is not null))
            throw RowSplit.Refusal("This estimator", "It needs a result for each row.");
        var executable = session.Compile([.. inputs, .. extra], [.. tensors, .. matrix?.Outputs ?? []]);
        return new(executable, tensors.Length, matrix, split is null ? null : new(split));
    }

    public double[][] Evaluate(double[][] values, params Tensor[] tensors) => Compile(tensors).Run(values).Tensors;

    public SparseMatrix Evaluate(double[][] values, SparseAssembly matrix) => Compile([], matrix).Run(values).Matrix;

    public void Dispose() => session.Dispose();
}

internal sealed class Evaluator(Executable executable, int count, SparseAssembly? matrix, RankSum? sum)
{
    private static readonly SparseMatrix None = new(0, [0], [], []);

    public (double[][] Tensors, SparseMatrix Matrix) Run(double[][] inputs)
    {
        var (tensors, filled) = matrix?.Run(executable, inputs, count) ?? (executable.Run(inputs), None);
        return sum?.Of(tensors, filled) ?? (tensors, filled);
    }
}
