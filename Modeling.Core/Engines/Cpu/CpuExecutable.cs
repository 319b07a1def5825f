using System.Buffers;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>Steps that read and write one arena of stored tensors. Each run borrows its own arena.</summary>
internal sealed class CpuExecutable : Executable
{
    private readonly Storage storage;
    private readonly Tensor[] inputs;
    private readonly Tensor[] outputs;
    private readonly List<Step> steps = [];

    public CpuExecutable(CpuSession session, Tensor[] inputs, Tensor[] outputs, Schedule schedule)
    {
        (this.inputs, this.outputs, storage) = (inputs, outputs, new(session));
        foreach (var targets in schedule.Steps())
        {
            steps.Add(targets[0] switch
            {
                LinearSolve => new SolveStep([.. targets.Cast<LinearSolve>()], storage),
                Loop loop => new LoopStep(loop, storage, session),
                _ => new PassBuilder(targets, schedule, storage).Build(session.Engine),
            });
        }
        foreach (var output in outputs)
            storage.Reserve(output);
    }

    public override unsafe double[][] Run(double[][] values)
    {
        var arena = ArrayPool<double>.Shared.Rent(storage.Size + 2 * Layouts.Lanes);
        var pins = storage.Arrays.ConvertAll(array => GCHandle.Alloc(array, GCHandleType.Pinned));
        try
        {
            fixed (double* start = arena)
            {
                nint[] regions = [(nint)Layouts.Aligned(start), .. pins.Select(pin => pin.AddrOfPinnedObject())];
                storage.WriteConstants(regions);
                for (var i = 0; i < inputs.Length; i++)
                    storage.Write(inputs[i], values[i], regions);
                foreach (var step in steps)
                    step.Run(regions);
                return Array.ConvertAll(outputs, output => storage.Read(output, regions));
            }
        }
        finally
        {
            pins.ForEach(pin => pin.Free());
            ArrayPool<double>.Shared.Return(arena);
        }
    }
}

/// <summary>One stretch of work between the points at which whole tensors must be ready.</summary>
internal abstract class Step
{
    /// <param name="regions">The address of the arena, then of each array of data.</param>
    public abstract void Run(nint[] regions);
}
