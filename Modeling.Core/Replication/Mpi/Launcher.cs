using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Modeling;

/// <summary>What mpirun or srun told this process through its environment. Reading it needs no MPI library.</summary>
internal static class Launcher
{
    /// <summary>Names the library to load, or is "off" for processes that should stay independent.</summary>
    public const string Setting = "MODELING_MPI";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"];

    /// <summary>Slurm's comes last, since an mpirun inside a Slurm job gives all the ranks of a host the same one.</summary>
    private static readonly string[] LocalRankNames =
        ["OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "MV2_COMM_WORLD_LOCAL_RANK", "PALS_LOCAL_RANKID", "SLURM_LOCALID"];

    static Launcher()
    {
        static int? Read(string name) =>
            int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value) ? value : null;
        var chosen = Environment.GetEnvironmentVariable(Setting);
        (Rank, Count, Libraries) = chosen == "off" ? (0, 1, [])
            : (Read("OMPI_COMM_WORLD_RANK"), Read("OMPI_COMM_WORLD_SIZE")) is (int rank, int count) ? (rank, count, OpenMpi)
            : (Read("PMI_RANK"), Read("PMI_SIZE")) is (int process, int processes) ? (process, processes, [.. Mpich, .. OpenMpi])
            : (Read("PMIX_RANK"), Read("SLURM_STEP_NUM_TASKS")) is (int task, int tasks) ? (task, tasks, [.. OpenMpi, .. Mpich])
            : (0, 1, Array.Empty<string>());
        if (!string.IsNullOrEmpty(chosen))
            Libraries = [chosen];
        LocalRank = LocalRankNames.Select(Read).FirstOrDefault(place => place >= 0) ?? 0;
    }

    public static int Rank { get; }

    public static int Count { get; }

    public static int LocalRank { get; }

    /// <summary>The libraries that this launcher's MPI may have, likeliest first.</summary>
    public static string[] Libraries { get; }

    /// <summary>Every rank runs the whole program and gets the same results, so only the first keeps its standard output.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "A program may print, or end, before it first uses a rank.")]
    internal static void BecomeRank()
    {
        if (Count == 1)
            return;

        // Open MPI collects output through a pseudo-terminal, to which .NET would first write a control sequence.
        Environment.SetEnvironmentVariable("TERM", "dumb");
        if (Rank > 0)
            Console.SetOut(TextWriter.Null);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => World.LeaveAtExit();
    }
}
