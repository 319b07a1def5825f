namespace Modeling.Torch;

/// <summary>Runs a <see cref="Loop"/> with its states on the device. One number comes back from each step: whether to go on.</summary>
internal sealed class DeviceLoop(LoopBody body, TorchSession session)
{
    private readonly TorchExecutable step = (TorchExecutable)session.Compile(body.Inputs, body.Step);
    private readonly TorchExecutable result = (TorchExecutable)session.Compile(body.Inputs, body.Result);

    public Block Run(Block[] operands)
    {
        using var states = new Blocks(session.Store);
        Block Input(int i) => states.Has(body.Inputs[i]) ? states[body.Inputs[i]] : operands[i];
        for (var count = 0; count < body.Limit; count++)
        {
            using var scope = torch.NewDisposeScope();
            var next = step.Run(Input);
            for (var i = 0; i < next.Length - 1; i++)
                states[body.Inputs[i]] = next[i];
            if (Transfer.Download(next[^1], [])[0] == 0)
                break;
        }
        return result.Run(Input)[0];
    }
}
