using System.Text;

namespace Modeling;

/// <summary>Prints a plan: each pass with its blocks, then its stages, with a line for each node.</summary>
internal sealed class PlanText
{
    private readonly Plan plan;
    private readonly StringBuilder text = new();
    private readonly Dictionary<Node, string> names = [];

    private PlanText(Plan plan) => this.plan = plan;

    public static string Of(Plan plan) => new PlanText(plan).Print();

    private string Print()
    {
        foreach (var (number, pass) in plan.Passes.Index())
            Print(pass, number + 1);
        Line(0, $"outputs: {string.Join(", ", plan.Outputs.Select(output => Operand(output).Text))}");
        return $"{text}memory beside the data: {Wording.Count(plan.ArenaSize, "number")}";
    }

    private void Print(PlannedPass pass, int number)
    {
        var cuts = pass.Cuts;
        var blocks = cuts.Count == 1 ? "" : $" in {cuts.Count} blocks of up to {cuts.Longest(0)}";
        Line(0, cuts.Axes.Length == 0 ? $"pass {number}" : $"pass {number}, over {string.Join<Axis>(" and ", cuts.Axes)}{blocks}");
        foreach (var sweep in pass.Sweeps)
        {
            if (sweep.Along is not null)
                Line(1, $"for each {sweep.Along}");
            foreach (var stage in sweep.Stages)
                Print(stage, pass, sweep.Along is null ? 1 : 2);
        }
    }

    private void Print(PlannedStage stage, PlannedPass pass, int depth)
    {
        if (stage.Kind == StageKind.Store)
        {
            Line(depth, $"store {names[stage.Nodes[0]]} {Lifetime(stage.Nodes[0])}");
            return;
        }
        if (stage.Kind == StageKind.Fused)
            Line(depth++, "fused loop");
        foreach (var node in stage.Nodes)
        {
            names.TryAdd(node, $"t{names.Count + 1}");
            var axes = node.Shape.Length == 0 ? "" : $"[{string.Join<Axis>(", ", node.Shape)}]";
            var stored = pass.Homes[node] == Home.Total ? $", stored {Lifetime(node)}" : "";
            Line(depth, $"{names[node]}{axes} = {node.Print(Array.ConvertAll(node.Operands, Operand))}{stored}");
        }
    }

    private string Lifetime(Node node) =>
        plan.Stored[node].Last is var last && last < plan.Passes.Length ? $"until pass {last + 1}" : "to the end";

    private Printed Operand(Node node) => node.Operands.Length == 0 ? new(node.Print([]), node.IsInfix) : new(names[node], IsInfix: false);

    private void Line(int depth, string line) => text.Append(' ', 2 * depth).Append(line).Append('\n');
}
