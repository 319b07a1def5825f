namespace Modeling.Benchmarks;

/// <summary>Something to time. Preparing it makes the data, and gives the job, which gives figures to compare with the rivals'.</summary>
internal sealed record Workload(string Name, string Title, Func<Setting, Func<double[]>> Prepare, params Rival[] Rivals)
{
    /// <summary>For a workload without rivals.</summary>
    public string Target { get; init; } = "";

    /// <summary>How long to repeat the job. One that is mostly planning is warm only once the runtime has optimised that code.</summary>
    public double Seconds { get; init; } = 2;

    public bool NeedsReference { get; init; }

    /// <summary>True to turn AVX-512 off, where the processor has it.</summary>
    public bool UsesAvx2 { get; init; }

    /// <summary>True to time it also on one thread, in the interpreter and without AVX-512.</summary>
    public bool HasPaths { get; init; }

    /// <summary>The size of the data, for a workload that is also timed at ten times that.</summary>
    public double DataMegabytes { get; init; }
}

/// <summary>Another program that does the same job. The target is its time over ours, and the tolerance is relative.</summary>
internal sealed record Rival(string Name, double? Target, double Tolerance, Func<Peers, Measurement?> Measure);

internal sealed record Setting(Engine Engine, int Scale = 1, string? Peers = null, string? Tool = null)
{
    public string Reference(string model, string file) =>
        Path.Combine(Peers ?? throw new InvalidOperationException("This workload needs --peers."), "..", "reference", model, file);
}
