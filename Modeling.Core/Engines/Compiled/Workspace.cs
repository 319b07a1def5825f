namespace Modeling;

/// <summary>An engine's session with the inputs that all its compiled expressions take: parameters, as a rule.</summary>
/// <remarks>With a partition, every result is added up over its parts, so it must be linear in the sums over them.</remarks>
internal sealed class Workspace(Engine engine, Node[] inputs, IPartition? partition = null) : IDisposable
{
    private readonly Session session = engine.Open();

    /// <summary>True when a sum with this shape is only this process's share, so that nothing may be multiplied by it yet.</summary>
    public bool IsUnfinished(Axis[] shape) => partition is not null && shape.Partition() is null;

    /// <summary>Compiles nodes, and perhaps a matrix beside them so that they share their work.</summary>
    /// <param name="nodes">What to evaluate.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="extra">Further inputs, whose values come last.</param>
    public Evaluator Compile(Node[] nodes, SparseAssembly? matrix = null, params Node[] extra)
    {
        if (Array.Exists(nodes, node => node.Shape.Partition() is not null))
            partition.Forbid(WholeAxisNeed.ResultForEach);
        var outputs = Checker.Checked([.. nodes, .. matrix?.Outputs ?? []], GraphStages.Core);
        return new(session.Compile([.. inputs, .. extra], outputs), nodes.Length, matrix, partition is null ? null : new(partition));
    }

    public double[][] Evaluate(double[][] values, params Node[] nodes) => Compile(nodes).Run(values).Nodes;

    public SparseMatrix Evaluate(double[][] values, SparseAssembly matrix) => Compile([], matrix).Run(values).Matrix;

    public void Dispose() => session.Dispose();
}

internal sealed class Evaluator(Executable executable, int count, SparseAssembly? matrix, PartialResults? sum)
{
    private static readonly SparseMatrix None = new(0, [0], [], []);

    /// <inheritdoc cref="Executable.Thinned"/>
    public Evaluator? Thinned(int parameterCount) =>
        sum is null && executable.Thinned(parameterCount) is { } thinned ? new(thinned, count, matrix, null) : null;

    public (double[][] Nodes, SparseMatrix Matrix) Run(double[][] inputs)
    {
        var (nodes, filled) = matrix?.Run(executable, inputs, count) ?? (executable.Run(inputs), None);
        return sum?.Of(nodes, filled) ?? (nodes, filled);
    }
}
