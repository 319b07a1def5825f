namespace Modeling.Torch;

internal sealed class TorchSession(TorchEngine engine) : Session
{
    private readonly Dictionary<LoopBody, DeviceLoop> loops = [];
    private readonly Interner rearranged =
        new(node => DataColumns.Rewrite(node) ?? GroupMaximum.Rewrite(node) ?? Contractions.Rewrite(node));

    public TorchEngine Engine => engine;

    public DeviceStore Store { get; } = new(engine);

    public DeviceLoop LoopOf(LoopBody body) => loops.TryGetValue(body, out var known) ? known : loops[body] = new(body, this);

    public override void Dispose()
    {
        Store.Dispose();
        base.Dispose();
    }

    protected override Executable Build(Node[] inputs, Node[] outputs) =>
        new TorchExecutable(this, inputs, KernelLowering.Of(rearranged.Intern(outputs)));
}
