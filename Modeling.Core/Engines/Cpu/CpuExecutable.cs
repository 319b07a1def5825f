using System.Buffers;
using System.Runtime.InteropServices;

namespace Modeling;

/// <summary>A plan's passes, as steps that read and write one arena of stored tensors. Each run borrows its own arena.</summary>
internal sealed class CpuExecutable : Executable
{
    private readonly Plan plan;
    private readonly Storage storage;
    private readonly Node[] inputs;
    private readonly Node[] outputs;
    private readonly Step[] steps;

    public CpuExecutable(Plan plan, CpuSession session)
    {
        (this.plan, inputs, outputs, storage) = (plan, plan.Inputs, plan.Outputs, new(plan, session));
        steps = Array.ConvertAll(plan.Passes, Step (pass) => pass.Results[0] switch
        {
            LinearSolve => new SolveStep([.. pass.Results.Cast<LinearSolve>()], storage),
            MatrixFactor factor => new FactorStep(factor, storage),
            Loop loop => new LoopStep(loop, storage, session),
            Stack stack when Layouts.IsWhole(stack) => new StackStep(stack, storage),
            _ => new PassBinder(pass, storage, session.Engine).Bind(),
        });
    }

    private CpuExecutable(CpuExecutable whole, Step[] steps) =>
        (plan, inputs, outputs, storage, this.steps) = (whole.plan, whole.inputs, whole.outputs, whole.storage, steps);

    public override Executable? Thinned(int parameterCount) => Thinning.PassesOf(plan, parameterCount) is [_, ..] thinned
        ? new CpuExecutable(this, [.. steps.Zip(plan.Passes, (step, pass) => thinned.Contains(pass) ? ((Pass)step).Thinned() : step)])
        : null;

    public override double[][] Run(double[][] values) => Run(values, outputs.Length, (_, _, _) => { });

    public override double[][] Run(double[][] values, int count, OutputReader read) => InArena(values, regions =>
    {
        RunSteps(regions);
        for (var i = count; i < outputs.Length; i++)
            read(i - count, storage.SpanOf(outputs[i], regions), storage[outputs[i]].Order?.Value);
        return Read(count, regions);
    });

    public override void Repeat(double[][] values, int limit)
    {
        // States are copied over one by one, so none may be another's next value.
        var states = inputs[..(outputs.Length - 1)];
        if (outputs.Any(states.Contains))
            base.Repeat(values, limit);
        else
            InArena(values, regions => Iterate(states, limit, regions)).CopyTo(values, 0);
    }

    private void RunSteps(nint[] regions)
    {
        foreach (var step in steps)
            step.Run(regions);
    }

    private double[][] Read(int count, nint[] regions) => Array.ConvertAll(outputs[..count], output => storage.Read(output, regions));

    private double[][] Iterate(Node[] states, int limit, nint[] regions)
    {
        for (var count = 1; ; count++)
        {
            RunSteps(regions);
            if (count >= limit || storage.SpanOf(outputs[^1], regions)[0] == 0)
                return Read(states.Length, regions);
            for (var i = 0; i < states.Length; i++)
            {
                if (storage.Has(states[i]))
                    storage.SpanOf(outputs[i], regions).CopyTo(storage.SpanOf(states[i], regions));
            }
        }
    }

    // A plan that fits on its own may still find the memory taken.
    private double[][] InArena(double[][] values, Func<nint[], double[][]> work)
    {
        try
        {
            return InRentedArena(values, work);
        }
        catch (Exception failure) when (failure is not ModelingException && failure.GetBaseException() is OutOfMemoryException cause)
        {
            throw new ModelingException($"{plan.DescribeStorage()} needs more memory than is left.", cause) { IsForSize = true };
        }
    }

    private unsafe double[][] InRentedArena(double[][] values, Func<nint[], double[][]> work)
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
                return work(regions);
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
