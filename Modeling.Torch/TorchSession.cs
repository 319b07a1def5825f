namespace Modeling.Torch;

internal sealed class TorchSession(TorchEngine engine) : PlanningSession(MachineOf(engine))
{
    private readonly Dictionary<LoopBody, DeviceLoop> loops = [];

    public TorchEngine Engine => engine;

    public DeviceStore Store { get; } = new(engine);

    public DeviceLoop LoopOf(LoopBody body) => loops.TryGetValue(body, out var known) ? known : loops[body] = new(body, this);

    public override void Dispose()
    {
        Store.Dispose();
        base.Dispose();
    }

    protected override Executable Load(Plan plan) => new TorchExecutable(plan, this);

    private static Machine MachineOf(TorchEngine engine)
    {
        var rearranged = new Interner(node => DataColumns.Rewrite(node) ?? Contractions.Rewrite(node));
        return new(outputs => KernelLowering.Of(rearranged.Intern(outputs)), engine.ChunkSize);
    }
}
