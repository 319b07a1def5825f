using System.Runtime.InteropServices;

namespace Modeling.Torch;

/// <summary>A plan's passes, run one after another on the device. A stored tensor is freed after the last pass that reads it.</summary>
internal sealed class TorchExecutable : Executable
{
    private readonly TorchSession session;
    private readonly Node[] inputs;
    private readonly Node[] outputs;
    private readonly (Pass Pass, Node[] Spent)[] passes;

    public TorchExecutable(Plan plan, TorchSession session)
    {
        (this.session, Plan, inputs, outputs) = (session, plan, plan.Inputs, plan.Outputs);
        var spent = plan.Stored.ToLookup(pair => pair.Value.Last, pair => pair.Key);
        passes = [.. plan.Passes.Select((pass, number) => (new Pass(pass, session), spent[number].ToArray()))];
    }

    public Plan Plan { get; }

    public override double[][] Run(double[][] values)
    {
        try
        {
            using var lease = session.Store.Lease();
            using var scope = torch.NewDisposeScope();
            var results = Run(i => Transfer.Upload(values[i], inputs[i].Shape, session.Engine.Target));
            return [.. results.Zip(outputs, (result, output) => Transfer.Download(result, output.Shape))];
        }
        catch (ExternalException failure)
        {
            var cause = $"libtorch failed on {session.Engine.Device}: {failure.Message.Split('\n')[0]}";
            throw new ModelingException($"{cause} If memory ran out, try a smaller ChunkSize.", failure);
        }
    }

    /// <summary>Runs without leaving the device. The results belong to the caller's dispose scope.</summary>
    /// <param name="input">Gives an input by its number, if it is needed.</param>
    public Block[] Run(Func<int, Block> input)
    {
        using var stored = new Blocks(session.Store);
        for (var i = 0; i < inputs.Length; i++)
        {
            if (Plan.Stored.ContainsKey(inputs[i]))
                stored[inputs[i]] = input(i);
        }
        foreach (var (pass, spent) in passes)
        {
            pass.Run(stored);
            stored.Free(spent);
        }
        return Array.ConvertAll(outputs, output => stored[output].Alias());
    }
}
