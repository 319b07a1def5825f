namespace Modeling;

internal sealed class LoopStep(Loop loop, Storage storage, Session session) : Step
{
    private readonly LoopRunner runner = new(loop.Body, session);

    public override void Run(nint[] regions) =>
        storage.Write(loop, runner.Run(Array.ConvertAll(loop.Operands, operand => storage.Read(operand, regions))), regions);
}
