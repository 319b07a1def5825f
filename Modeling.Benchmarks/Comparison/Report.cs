using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Modeling.Benchmarks;

internal enum Table
{
    Peers,
    Paths,
    Growth,
}

/// <summary>Prints the tables of docs/performance.md. Each of the library's timings comes from a process of its own.</summary>
internal sealed class Report(Peers peers, string? tool) : IDisposable
{
    private static readonly (string, string) WithoutAvx512 = ("DOTNET_EnableAVX512", "0");

    private readonly Dictionary<Workload, Measurement?> usual = [];
    private bool sound = true;

    /// <summary>False if a workload failed, or disagreed with a peer.</summary>
    public bool Print(Workload[] workloads, Table[] tables)
    {
        workloads = [.. workloads.Where(workload => peers.Folder is not null || !workload.NeedsReference)];
        Console.WriteLine($"\n## Results\n\n{ProcessorName()}{Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture}" +
            $"{(Vector512.IsHardwareAccelerated ? " with AVX-512" : "")}, {RuntimeInformation.FrameworkDescription}.");
        if (tables.Contains(Table.Peers))
            PrintPeers(workloads);
        if (tables.Contains(Table.Paths))
            PrintPaths([.. workloads.Where(workload => workload.HasPaths)]);
        if (tables.Contains(Table.Growth))
            PrintGrowth([.. workloads.Where(workload => workload.DataMegabytes > 0)]);
        return sound;
    }

    public void Dispose() => peers.Dispose();

    private static string ProcessorName() => File.Exists("/proc/cpuinfo")
        && File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) is { } named
            ? $"{named.Split(':', 2)[1].Trim()}, "
            : "";

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static void Header(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    private static string Number(double? x, string unit = "") => x switch
    {
        null => "not run",
        >= 100 => $"{x:N0}{unit}",
        _ => $"{x:G3}{unit}",
    };

    private void PrintPeers(Workload[] workloads)
    {
        Header("Workload", "ms", "Peer", "Peer's ms", "Ratio", "Target");
        foreach (var workload in workloads)
        {
            var ours = Usual(workload);
            if (workload.Rivals.Length == 0)
                Row(workload.Title, Number(ours?.Milliseconds), "", "", "", workload.Target);
            foreach (var (at, rival) in workload.Rivals.Index())
            {
                var theirs = rival.Measure(peers);
                var ratio = Agree(workload, ours, theirs, rival.Tolerance)
                    ? Number(theirs?.Milliseconds / ours?.Milliseconds, "x")
                    : "disagree";
                var (title, time) = at == 0 ? (workload.Title, Number(ours?.Milliseconds)) : ("", "");
                Row(title, time, rival.Name, Number(theirs?.Milliseconds), ratio, rival.Target is null ? "" : Number(rival.Target, "x"));
            }
        }
    }

    private void PrintPaths(Workload[] workloads)
    {
        Header("Workload", "ms", "First run, ms", "One thread, ms", "Gain from threads", "Interpreter, ms", "AVX2, ms");
        foreach (var workload in workloads)
        {
            Measurement?[] others =
            [
                Measure(workload, [], ("DOTNET_PROCESSOR_COUNT", "1")), Measure(workload, ["--executor", nameof(Executor.Interpreted)]),
                Measure(workload, [], WithoutAvx512),
            ];
            var ours = Usual(workload);
            string[] times = [.. others.Select(other => Agree(workload, ours, other, 1e-6) ? Number(other?.Milliseconds) : "disagree")];
            Row(workload.Name, Number(ours?.Milliseconds), Number(ours?.FirstMilliseconds), times[0],
                Number(others[0]?.Milliseconds / ours?.Milliseconds, "x"), times[1], times[2]);
        }
    }

    private void PrintGrowth(Workload[] workloads)
    {
        Header("Workload, ten times the size", "ms", "Growth in time", "Data, MB", "Peak memory, MB", "Allocated by a run, kB");
        foreach (var workload in workloads)
        {
            var large = Measure(workload, ["--scale", "10"]);
            Row(workload.Name, Number(large?.Milliseconds), Number(large?.Milliseconds / Usual(workload)?.Milliseconds, "x"),
                Number(10 * workload.DataMegabytes), Number(large?.PeakMegabytes), Number(large?.AllocatedKilobytes));
        }
    }

    private bool Agree(Workload workload, Measurement? ours, Measurement? theirs, double tolerance)
    {
        if (ours is null || theirs is null || (theirs.Figures.Length > 0
            && ours.Figures.Zip(theirs.Figures).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance * Math.Abs(pair.Second))))
        {
            return true;
        }
        Console.Error.WriteLine($"{workload.Name}: {string.Join(' ', ours.Figures)} against {string.Join(' ', theirs.Figures)}");
        return sound = false;
    }

    private Measurement? Usual(Workload workload) => usual.TryGetValue(workload, out var known)
        ? known
        : usual[workload] = Measure(workload, [], workload.UsesAvx2 ? [WithoutAvx512] : []);

    private Measurement? Measure(Workload workload, string[] options, params (string, string)[] environment)
    {
        string[] arguments = ["measure", workload.Name, "--seconds", $"{workload.Seconds}", .. options];
        arguments = peers.Folder is null ? arguments : [.. arguments, "--peers", peers.Folder];
        arguments = tool is null ? arguments : [.. arguments, "--tool", tool];
        var found = Measurement.Find(Processes.RunBeside("Modeling.Benchmarks", arguments, environment), workload.Name);
        sound &= found is not null;
        return found;
    }
}
