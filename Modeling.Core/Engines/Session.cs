namespace Modeling;

/// <summary>
/// Compiles the expressions of one piece of work, such as a fit. They share their data and whatever is computed from data alone.
/// </summary>
internal abstract class Session : IDisposable
{
    // Beyond this size, only results along a single axis are kept: rows x nodes would defeat the bound on memory.
    private const int LargestKeptTable = 1 << 22;

    private readonly Lock gate = new();
    private readonly Interner expanded = new(node => node.Expand());
    private readonly Dictionary<Node, Node> precomputed = [];

    public Executable Compile(Node[] inputs, params Node[] outputs)
    {
        lock (gate)
        {
            outputs = Expand(outputs);
            RequireBound(inputs, outputs);
            Precompute(outputs);
            return Build(inputs, precomputed.Count == 0 ? outputs : Graph.Rewrite(outputs, _ => true, node => node, new(precomputed)));
        }
    }

    /// <summary>The values of expressions in data alone.</summary>
    public double[][] Evaluate(params Node[] outputs)
    {
        lock (gate)
        {
            RequireBound([], outputs);
            return Build([], Expand(outputs)).Run([]);
        }
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Compiles expressions in primitives, gathers, sums, stacks, linear solves and loops.</summary>
    protected abstract Executable Build(Node[] inputs, Node[] outputs);

    protected Node[] Expand(Node[] outputs) => Checker.Checked(expanded.Intern(outputs), GraphStages.Expanded);

    private static void RequireBound(Node[] inputs, Node[] outputs)
    {
        var variables = Graph.Order(outputs, node => !node.IsDataOnly).OfType<Variable>();
        if (variables.FirstOrDefault(variable => !inputs.Contains(variable)) is not { } unbound)
            return;
        throw new ModelingException(unbound.Traits.HasFlag(Traits.Placeholder)
            ? "The unknown of a Root or FixedPoint is used outside its function."
            : $"The expression depends on parameter '{unbound.Name}', which has no value here.");
    }

    /// <summary>Evaluates, once, the largest parts that depend on data alone and cost more than reading their result.</summary>
    private void Precompute(Node[] outputs)
    {
        var costly = new HashSet<Node>();
        foreach (var node in Graph.Order(outputs, node => !precomputed.ContainsKey(node)))
        {
            if (node.IsDataOnly && (node.IsCostly || Array.Exists(node.Operands, costly.Contains)))
                costly.Add(node);
        }
        if (costly.Count == 0)
            return;

        bool Keep(Node node) => costly.Contains(node) && (node.Shape.Length == 1 || node.Shape.Volume() <= LargestKeptTable);
        var above = Graph.Order(outputs, node => !Keep(node) && !precomputed.ContainsKey(node));
        Node[] kept = [.. above.SelectMany(node => node.Operands).Concat(outputs).Where(Keep).Distinct()];
        foreach (var (node, values) in kept.Zip(Build([], kept).Run([])))
            precomputed[node] = new Data("a function of the data", node.Shape, values);
    }
}
