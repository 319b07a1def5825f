using System.Diagnostics;
using System.Globalization;

namespace Modeling.Benchmarks;

/// <summary>A job's best time, and some numbers from its result by which to check that two programs did the same work.</summary>
internal sealed record Measurement(double Milliseconds, double[] Figures)
{
    private const int FewestRuns = 3;

    /// <summary>The first run, which compiles the library and the model.</summary>
    public double FirstMilliseconds { get; init; }

    /// <summary>The least processor time of a run, which holds steady on a busy machine.</summary>
    public double ProcessorMilliseconds { get; init; }

    public double AllocatedKilobytes { get; init; }

    /// <summary>The whole process's, with the runtime and the making of the data.</summary>
    public double PeakMegabytes { get; init; }

    public static Measurement Of(Func<double[]> job, double seconds)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var (times, figures, allocated, processor) = (new List<double>(), Array.Empty<double>(), 0L, double.PositiveInfinity);
        for (var clock = Stopwatch.StartNew(); times.Count < FewestRuns || clock.Elapsed.TotalSeconds - times[0] / 1000 < seconds;)
        {
            var (before, used, start) =
                (GC.GetTotalAllocatedBytes(precise: true), Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
            figures = job();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            processor = Math.Min(processor, (Environment.CpuUsage.TotalTime - used).TotalMilliseconds);
            allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        }
        using var process = Process.GetCurrentProcess();
        return new(times.Min(), figures)
        {
            FirstMilliseconds = times[0],
            ProcessorMilliseconds = processor,
            AllocatedKilobytes = allocated / 1e3,
            PeakMegabytes = process.PeakWorkingSet64 / 1e6,
        };
    }

    /// <summary>Reads what the peers print: a name, milliseconds, then figures. Other words are labels of the number after them.</summary>
    public static Measurement? Find(IEnumerable<string> lines, string name)
    {
        var split = lines.Select(line => line.Split([' ', '[', ']'], StringSplitOptions.RemoveEmptyEntries));
        if (split.FirstOrDefault(words => words.FirstOrDefault() == name) is not { } words)
            return null;
        double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
        double After(string label) => Array.IndexOf(words, label) is > 0 and var at ? Number(words[at + 1]) : 0;
        return new(Number(words[1]), [.. words.Skip(2).TakeWhile(word => word != "first_ms").Select(Number)])
        {
            FirstMilliseconds = After("first_ms"),
            AllocatedKilobytes = After("allocated_kB"),
            PeakMegabytes = After("peak_MB"),
        };
    }

    public string ToLine(string name) => $"{name} {Milliseconds:F4} [{string.Join(' ', Figures)}] " +
        $"first_ms {FirstMilliseconds:F0} cpu_ms {ProcessorMilliseconds:F3} " +
        $"allocated_kB {AllocatedKilobytes:F1} peak_MB {PeakMegabytes:F0}";
}
