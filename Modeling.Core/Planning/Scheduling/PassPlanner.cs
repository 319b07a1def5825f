namespace Modeling;

/// <summary>Plans one step of a schedule: its stages, how long each value is held, and its blocks.</summary>
internal sealed class PassPlanner
{
    private readonly HashSet<Node> results;
    private readonly Schedule schedule;
    private readonly Machine machine;
    private readonly Family family;
    private readonly List<Node> nodes;
    private readonly Phases phases;
    private readonly List<PlannedSweep> sweeps = [];
    private readonly Dictionary<Node, Home> homes;

    private PassPlanner(Node[] results, Schedule schedule, Machine machine)
    {
        (this.results, this.schedule, this.machine, family) = ([.. results], schedule, machine, schedule.FamilyOf(results[0]));
        nodes = Graph.Order(results, node => !schedule.IsStored(node) || this.results.Contains(node));
        phases = new(nodes, sweeps: family.IsLarge && machine.Fuses is not null);
        homes = new(nodes.Count);
    }

    public static PlannedPass Plan(Node[] results, Schedule schedule, Machine machine)
    {
        if (!Layouts.IsWhole(results[0]))
            return new PassPlanner(results, schedule, machine).Plan(results);
        var homes = results.ToDictionary(result => result, _ => Home.Total);
        PlannedSweep only = new(null, [new(StageKind.Whole, results)]);
        return new(results, schedule.FamilyOf(results[0]).Cut(1), null, [only], homes, results.Sum(Costs.Of));
    }

    private PlannedPass Plan(Node[] stored)
    {
        foreach (var phase in phases.All)
            AddSweeps(Stages.Of(phase, machine), phases.IsSwept(phase[0]) ? phases.Axis : null);
        FindHomes();
        var cuts = family.Cut(family.Length <= machine.ShortestBlock ? machine.ShortestBlock : BlockLength());
        return new(stored, cuts, phases.Axis, [.. sweeps], homes, nodes.Sum(Costs.Of));
    }

    /// <summary>A result is stored as soon as it is ready, which for a sum along the sweep is when that ends.</summary>
    private void AddSweeps(List<PlannedStage> stages, Axis? along)
    {
        List<PlannedStage> during = [], after = [];
        foreach (var stage in stages)
        {
            during.Add(stage);
            foreach (var node in stage.Nodes)
            {
                if (results.Contains(node) && !schedule.EndsStep(node))
                    (phases.Mixes(node) ? after : during).Add(new(StageKind.Store, [node]));
            }
        }
        sweeps.Add(new(along, [.. during]));
        if (after.Count > 0)
            sweeps.Add(new(null, [.. after]));
    }

    private void FindHomes()
    {
        var stageOf = new Dictionary<Node, PlannedStage>(nodes.Count);
        foreach (var stage in sweeps.SelectMany(sweep => sweep.Stages))
        {
            foreach (var node in stage.Nodes)
            {
                if (stage.Kind == StageKind.Store)
                {
                    homes[node] = TileOf(node);
                    continue;
                }
                stageOf[node] = stage;
                homes[node] = schedule.EndsStep(node) ? Home.Total : Home.Register;
                foreach (var operand in node.Operands)
                {
                    if (stageOf.TryGetValue(operand, out var other) && !ReferenceEquals(other, stage))
                        homes[operand] = TileOf(operand);
                }
            }
        }
    }

    private Home TileOf(Node node) => phases.IsTransient(node) ? Home.Position : Home.Block;

    private int BlockLength()
    {
        var perRow = (machine.Fuses is null ? LargestResult() : AllTiles()) / family.Length;
        var shortest = nodes.Exists(node => node is Contraction) ? machine.ShortestProduct : machine.ShortestBlock;
        var length = (int)Math.Clamp(machine.BlockBudget / perRow, shortest, machine.LongestBlock);
        return length / machine.Lanes * machine.Lanes;
    }

    private double AllTiles() => nodes.Where(node => !Layouts.IsView(node)).Sum(node => homes[node] switch
    {
        Home.Position => node.Shape.Volume() / phases.Axis!.Length,
        Home.Block => node.Shape.Volume(),
        _ => 0,
    });

    /// <summary>The volume of the largest tensor of which a block holds a part.</summary>
    private double LargestResult() => nodes.Max(node =>
    {
        var space = Layouts.Space(node);
        var cut = Layouts.VectorAxis(space);
        var shapes = node.Operands.Select(operand => operand.Shape).Append(node is Reduce ? space : node.Shape);
        return shapes.Where(shape => shape.Has(cut)).Select(shape => shape.Volume()).DefaultIfEmpty(1).Max();
    });
}
