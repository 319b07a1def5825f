namespace Modeling;

/// <summary>The session of an engine that executes the common planner's plans.</summary>
internal abstract class PlanningSession(Machine machine) : Session
{
    private readonly Planner planner = new(machine);

    /// <summary>The plan of some expressions, with their work on data alone left in it. It is for reading, on one thread.</summary>
    public Plan PlanOf(Node[] inputs, params Node[] outputs) => planner.Plan(inputs, Expand(outputs));

    protected sealed override Executable Build(Node[] inputs, Node[] outputs) => Load(planner.Plan(inputs, outputs));

    /// <summary>Readies a plan to run.</summary>
    protected abstract Executable Load(Plan plan);
}
