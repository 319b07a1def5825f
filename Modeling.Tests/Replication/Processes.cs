using System.Diagnostics;

namespace Modeling.Tests.Replication;

/// <summary>Runs a scenario or the tool in processes of their own, alone or under an MPI launcher, on this machine only.</summary>
internal static class Processes
{
    public const string OpenMpi = "mpirun.openmpi", Mpich = "mpirun.mpich";

    /// <summary>
    /// Open MPI takes no limit below the size of its header, in bytes. With that, and UCX's threshold at 0 for MPICH, a send ends only
    /// when its message is received, and code that counts on buffering hangs.
    /// </summary>
    private static string LeastEagerLimit => field ??= Start([OpenMpi, "--version"], []).Output().Contains(") 4.") ? "56" : "80";

    public static bool IsInstalled(string launcher) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, launcher)));

    public static Process Start(
        string? launcher, int ranks, string[] arguments, string program = "Modeling.Tests.dll", params (string, string)[] settings) =>
        Start([.. Prefix(launcher, ranks), .. Command(program, arguments)], settings);

    /// <summary>Starts two ranks that round differently, since the second has narrow vectors and no fused multiply-add.</summary>
    public static Process StartUnlike(string launcher, params string[] arguments)
    {
        var command = Command("Modeling.Tests.dll", arguments);
        return Start([.. Prefix(launcher, 1), .. command, ":", "-n", "1", "env", "DOTNET_EnableAVX2=0", .. command], []);
    }

    public static (int Status, string Output, string Error) Finish(this Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            // Ranks wait for each other at every exchange, so a busy machine slows a job of seconds to minutes.
            if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"The job hung.\n{output.Result}\n{error.Result}");
            }
            return (process.ExitCode, output.Result, error.Result);
        }
    }

    public static string Output(this Process process)
    {
        var (status, output, error) = process.Finish();
        Assert.True(status == 0, $"The status is {status}.\n{output}\n{error}");
        return output;
    }

    private static string[] Prefix(string? launcher, int ranks) => launcher switch
    {
        OpenMpi =>
        [
            OpenMpi, "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", $"{ranks}",
            "--mca", "pml", "ob1", "--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo",
            "--mca", "btl_tcp_eager_limit", LeastEagerLimit, "--mca", "btl_tcp_rndv_eager_limit", LeastEagerLimit,
            "--mca", "mpi_yield_when_idle", "1",
        ],
        Mpich =>
        [
            Mpich, "-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo", "-n", $"{ranks}",
            "-genv", "UCX_TLS", "self,sm", "-genv", "UCX_RNDV_THRESH", "0", "-genv", "MPIR_CVAR_NOLOCAL", "1",
        ],
        _ => [],
    };

    private static string[] Command(string program, string[] arguments) =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Join(AppContext.BaseDirectory, program), .. arguments];

    private static Process Start(string[] command, (string, string)[] settings)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in settings)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }
}

/// <summary>A fact that reports itself skipped without an MPI launcher.</summary>
internal sealed class MpiFactAttribute : FactAttribute
{
    public MpiFactAttribute(string launcher = Processes.OpenMpi) =>
        Skip = Processes.IsInstalled(launcher) ? null : $"{launcher} is not installed.";
}

/// <summary>A folder that goes when the test is done.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("modeling").FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
