using System.Buffers;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>
/// Runs stages over each block of a family. Blocks form chunks whose bounds depend on sizes alone; each chunk keeps its own totals,
/// and these are added in order. So the result is the same whichever thread ran which chunk.
/// </summary>
internal sealed unsafe class Pass : Step
{
    private const int MostChunks = 128;
    private const int TotalsBudget = 1 << 21;

    // Element operations: about 20 microseconds for a chunk, and enough in all to repay waking another thread.
    private const double ChunkWork = 1 << 17;
    private const double ThreadWork = 1 << 20;

    /// <summary>A chunk clears its totals and adds them to the others, so it should do many times that work.</summary>
    private const double WorkForTotal = 256;

    private readonly Sweep[] sweeps;
    private readonly int[][] blocks;
    private readonly Base[] bases;
    private readonly int[] movingBases;
    private readonly (Node Node, Buffer Totals)[] totals;
    private readonly Storage storage;
    private readonly int tileSize, scratchSize, totalSize;
    private readonly CpuEngine engine;
    private readonly double work;

    /// <summary>The blocks to run, and the factor by which their totals then stand for those of all.</summary>
    private int[] taken;
    private double inflation = 1;

    public Pass(Sweep[] sweeps, PlannedPass plan, Buffers buffers, Storage storage, CpuEngine engine)
    {
        (this.sweeps, blocks, this.storage, bases, totals) = (sweeps, plan.Cuts.Starts, storage, [.. buffers.Bases], [.. buffers.Totals]);
        movingBases =
            [.. Enumerable.Range(0, bases.Length).Where(i => bases[i].Shift != 0 || bases[i].Buffer.Region == Buffer.TotalRegion)];
        (tileSize, totalSize) = (buffers.PackTiles(Math.Min(engine.Threads, plan.Cuts.Count)), Layouts.Padded(buffers.TotalSize));
        scratchSize = sweeps.SelectMany(sweep => sweep.Stages).Max(stage => stage.ScratchSize(buffers.Capacity));
        (this.engine, work, taken) = (engine, plan.Work, [.. Enumerable.Range(0, plan.Cuts.Count)]);
    }

    /// <summary>The same pass on one block in every <see cref="Thinning.Stride"/>.</summary>
    public Pass Thinned()
    {
        var thinned = (Pass)MemberwiseClone();
        thinned.taken = Array.FindAll(taken, block => block % Thinning.Stride == Thinning.Stride / 2);
        thinned.inflation = (double)blocks[0][^1] / thinned.taken.Sum(block => blocks[0][block + 1] - blocks[0][block]);
        return thinned;
    }

    public override void Run(nint[] regions)
    {
        var most = Math.Min(Math.Min(MostChunks, taken.Length), Math.Max(2, TotalsBudget / (totalSize + 1)));
        var chunks = (int)Math.Clamp(work / inflation / Math.Max(ChunkWork, WorkForTotal * totalSize), 1, most);
        var threads = (int)Math.Clamp(work / inflation / ThreadWork, 1, Math.Min(engine.Threads, chunks));
        var rented = ArrayPool<double>.Shared.Rent(checked(chunks * totalSize + Layouts.Lanes));
        fixed (double* start = rented)
        {
            var (all, next) = ((nint)Layouts.Aligned(start), new int[1]);
            if (threads == 1)
                Work(regions, all, chunks, next);
            else
                Parallel.For(0, threads, _ => Work(regions, all, chunks, next));
            foreach (var (node, buffer) in totals)
                Combine(node, (double*)all + buffer.Offset, chunks, storage.SpanOf(node, regions));
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(nint[] regions, nint allTotals, int chunks, int[] next)
    {
        var rented = ArrayPool<double>.Shared.Rent(checked(bases.Length + tileSize + scratchSize + 3 * Layouts.Lanes));
        fixed (double* start = rented)
        {
            var tiles = Layouts.Aligned(start + bases.Length);
            var block = new Block((double**)start, tiles + tileSize + Layouts.Lanes, blocks, engine.IsWide);
            for (var i = 0; i < bases.Length; i++)
                block.Bases[i] = Address(bases[i], regions, tiles, null, 0);

            long count = taken.Length;
            for (var chunk = Interlocked.Increment(ref next[0]) - 1; chunk < chunks; chunk = Interlocked.Increment(ref next[0]) - 1)
            {
                var own = (double*)allTotals + (long)chunk * totalSize;
                foreach (var (node, buffer) in totals)
                    new Span<double>(own + buffer.Offset, buffer.Size).Fill(node is Reduce { IsMax: true } ? double.NegativeInfinity : 0);
                for (var at = count * chunk / chunks; at < count * (chunk + 1) / chunks; at++)
                {
                    block.Number = taken[at];
                    foreach (var i in movingBases)
                        block.Bases[i] = Address(bases[i], regions, tiles, own, block.Number);
                    foreach (var sweep in sweeps)
                        sweep.Run(block);
                }
            }
        }
        ArrayPool<double>.Shared.Return(rented);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Address(Base of, nint[] regions, double* tiles, double* ownTotals, int block)
    {
        var region = of.Buffer.Region switch
        {
            Buffer.TileRegion => tiles,
            Buffer.TotalRegion => ownTotals,
            var stored => (double*)regions[stored],
        };
        return region + of.Buffer.Offset + of.Shift * blocks[of.Member][block];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Node node, double* first, int chunks, Span<double> result)
    {
        var isMax = node is Reduce { IsMax: true };
        new Span<double>(first, result.Length).CopyTo(result);
        for (long chunk = 1; chunk < chunks; chunk++)
        {
            var part = first + chunk * totalSize;
            for (var i = 0; i < result.Length; i++)
                result[i] = isMax ? Math.Max(result[i], part[i]) : result[i] + part[i];
        }
        if (inflation != 1)
            VectorArithmetic.Rescale(result, inflation);
    }
}

/// <summary>What a stage needs to know about the block in hand.</summary>
internal unsafe struct Block(double** bases, double* scratch, int[][] starts, bool isWide)
{
    public readonly double** Bases = bases;
    public readonly double* Scratch = scratch;
    public readonly bool IsWide = isWide;
    public int Number;

    public readonly double* this[Place place] => Bases[place.Base] + place.Offset;

    public readonly int Start(int member) => starts[member][Number];

    public readonly int Length(int member) => starts[member][Number + 1] - starts[member][Number];
}
