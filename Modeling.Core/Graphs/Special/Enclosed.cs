using System.Collections.Concurrent;

namespace Modeling;

/// <summary>
/// A long formula that is differentiated as it stands, but is one node until an engine expands it. Each partial derivative is one more
/// such node. So lowering neither examines nor rewrites the formula, and a printed model stays short.
/// </summary>
internal sealed class Enclosed : FormulaOperation
{
    private readonly Func<Node[], Node> formula;
    private readonly int[] differentiatedIn;
    private readonly ConcurrentDictionary<string, Enclosed> partials;

    public Enclosed(string name, Func<Node[], Node> formula)
        : this(name, formula, [], new())
    {
    }

    private Enclosed(string name, Func<Node[], Node> formula, int[] differentiatedIn, ConcurrentDictionary<string, Enclosed> partials)
        : base(name) => (this.formula, this.differentiatedIn, this.partials) = (formula, differentiatedIn, partials);

    public override Node Expand(Node[] x)
    {
        if (differentiatedIn.Length == 0)
            return formula(x);

        // A constant stays, since the formula may simplify for it.
        Node[] inputs = [.. x.Select((own, i) => own is Constant && !differentiatedIn.Contains(i) ? own : Variable.Placeholder(own.Shape))];
        var derivative = differentiatedIn.Aggregate(formula(inputs), (f, i) => Forward.Directional(f, [(inputs[i], 1)]));
        return Graph.Substitute([derivative], inputs.Zip(x).Where(pair => pair.First is Variable).ToDictionary())[0];
    }

    public override Node Slope(Node[] x, Node result, int i)
    {
        int[] operands = [.. differentiatedIn.Append(i).Order()];
        return partials.GetOrAdd(string.Join(',', operands), _ => new($"{Name}'", formula, operands, partials)).Of(x);
    }
}
