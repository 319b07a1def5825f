using System.Runtime.InteropServices;

namespace Modeling.Torch;

/// <summary>Passes that run one after another on the device. A stored tensor is freed after the last pass that reads it.</summary>
internal sealed class TorchExecutable : Executable
{
    private readonly TorchSession session;
    private readonly Node[] inputs;
    private readonly Node[] outputs;
    private readonly HashSet<Node> needed;
    private readonly List<(Pass Pass, Node[] Spent)> passes = [];

    public TorchExecutable(TorchSession session, Node[] inputs, Node[] outputs)
    {
        (this.session, this.inputs, this.outputs, needed) = (session, inputs, outputs, [.. outputs]);
        var schedule = new Schedule(outputs, session.Engine.ChunkSize);
        var partitions = schedule.Families.ToDictionary(
            family => family, family => new Partition(family, session.Engine.ChunkSize, session.Store));
        foreach (var targets in schedule.Passes().Reverse())
        {
            var pass = new Pass(targets, schedule, schedule[targets[0]].Family is { } family ? partitions[family] : null, session);
            passes.Add((pass, [.. pass.Reads.Where(needed.Add)]));
        }
        passes.Reverse();
    }

    /// <summary>The most numbers in a result that is kept whole between passes.</summary>
    public double LargestStored => needed.Where(node => node.Operands.Length > 0).Select(node => node.Shape.Volume()).Append(0).Max();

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
            if (needed.Contains(inputs[i]))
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
