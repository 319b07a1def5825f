namespace Modeling;

internal sealed class LoopStep : Step
{
    private readonly Loop loop;
    private readonly Storage storage;
    private readonly LoopRunner runner;

    public LoopStep(Loop loop, Storage storage, Session session)
    {
        (this.loop, this.storage, runner) = (loop, storage, new(loop.Body, session));
        foreach (var node in loop.Operands.Append(loop))
            storage.Reserve(node);
    }

    public override void Run(nint[] regions) =>
        storage.Write(loop, runner.Run(Array.ConvertAll(loop.Operands, operand => storage.Read(operand, regions))), regions);
}
