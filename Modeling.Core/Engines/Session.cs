namespace Modeling;

/// <summary>
/// Compiles the expressions of one piece of work, such as a fit. They share their data and whatever is computed from data alone.
/// </summary>
internal abstract class Session : IDisposable
{
    // Beyond this size, only results along a single axis are kept: rows x nodes would defeat the bound on memory.
    private const int LargestKeptTable = 1 << 22;

    private readonly Lock gate = new();
    private readonly Interner lowered;
    private readonly Dictionary<Tensor, Tensor> precomputed = [];

    protected Session() => lowered = new(node => node switch
    {
        Elementwise { Operation.Formula: { } formula } => formula(node.Operands[0]),
        Solution solution => new EquationSolver(solution).Solve(),
        Reduce { By: [], Operands: [var x] } reduce when !x.Shape.HasAll(reduce.Over) => reduce.IsMax
            ? Reduce.Max(x, reduce.Over.Within(x.Shape))
            : Reduce.Sum(x, reduce.Over.Within(x.Shape)) * reduce.Over.Without(x.Shape).Volume(),
        _ => null,
    });

    public Executable Compile(Tensor[] inputs, params Tensor[] outputs)
    {
        lock (gate)
        {
            outputs = lowered.Intern(outputs);
            Precompute(outputs);
            return Build(inputs, precomputed.Count == 0 ? outputs : Graph.Rewrite(outputs, _ => true, node => node, new(precomputed)));
        }
    }

    /// <summary>The values of expressions in data alone.</summary>
    public double[][] Evaluate(params Tensor[] outputs)
    {
        lock (gate)
            return Build([], lowered.Intern(outputs)).Run([]);
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Compiles expressions in primitives, gathers, sums, stacks, linear solves and loops.</summary>
    protected abstract Executable Build(Tensor[] inputs, Tensor[] outputs);

    protected static ModelingException Unbound(Tensor leaf) => new(leaf is Parameter parameter
        ? $"The expression depends on parameter '{parameter.Name}', which has no value here."
        : "The unknown of a Root or FixedPoint is used outside its function.");

    private static bool IsCostly(Tensor node) => node is Reduce or LinearSolve or Loop or Elementwise { Code: >= OpCode.Exp };

    /// <summary>Evaluates, once, the largest parts that depend on data alone and cost more than reading their result.</summary>
    private void Precompute(Tensor[] outputs)
    {
        var costly = new HashSet<Tensor>();
        foreach (var node in Graph.Order(outputs, node => !precomputed.ContainsKey(node)))
        {
            if (node.IsDataOnly && (IsCostly(node) || Array.Exists(node.Operands, costly.Contains)))
                costly.Add(node);
        }
        if (costly.Count == 0)
            return;

        bool Keep(Tensor node) => costly.Contains(node) && (node.Shape.Length == 1 || node.Shape.Volume() <= LargestKeptTable);
        var above = Graph.Order(outputs, node => !Keep(node) && !precomputed.ContainsKey(node));
        Tensor[] kept = [.. above.SelectMany(node => node.Operands).Concat(outputs).Where(Keep).Distinct()];
        foreach (var (node, values) in kept.Zip(Build([], kept).Run([])))
            precomputed[node] = new Data("a function of the data", node.Shape, values);
    }
}
