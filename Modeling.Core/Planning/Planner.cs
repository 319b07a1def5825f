namespace Modeling;

/// <summary>Turns expanded graphs into plans, for any engine. The plans of one planner share what it derives from their data.</summary>
internal sealed class Planner(Machine machine)
{
    private readonly RowSorting sorting = new();

    public Plan Plan(Node[] inputs, Node[] outputs)
    {
        outputs = RowProducts.In(sorting.Of(outputs));
        if (machine.Fuses is not null)
            outputs = Shortened(Unrolling.Of(outputs, machine.UnrollsFrom));
        outputs = Checker.Checked(machine.Select(outputs), GraphStages.Adapted);

        var schedule = new Schedule(outputs);
        PlannedPass[] passes = [.. schedule.Steps().Select(results => PassPlanner.Plan(results, schedule, machine))];
        var stored = Lifetimes.Of(passes, outputs);
        var plan = new Plan(inputs, outputs, passes, stored, Lifetimes.Pack(stored));
        plan.RequireRoom((double)sizeof(double) * plan.ArenaSize);
        return plan;
    }

    private Node[] Shortened(Node[] outputs) => Graph.Order(outputs).Exists(node => Factoring.IsLongSum(node, machine.UnrollsFrom))
        ? Factoring.Of(new Interner().Intern(outputs), machine.UnrollsFrom)
        : outputs;
}
