using System.Diagnostics;

namespace Modeling.Tests.Replication;

/// <summary>Runs a scenario or the tool in processes of their own, alone or under an MPI launcher, on this machine only.</summary>
internal static class Processes
{
    public const string OpenMpi = "mpirun.openmpi", Mpich = "mpirun.mpich";

    public static bool IsInstalled(string launcher) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, launcher)));

    public static Process Start(
        string? launcher, int ranks, string[] arguments, string program = "Modeling.Tests.dll", params (string, string)[] settings)
    {
        string[] prefix = launcher switch
        {
            OpenMpi =>
            [
                OpenMpi, "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", $"{ranks}",
                "--mca", "pml", "ob1", "--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo", "--mca", "oob_tcp_if_include", "lo",
            ],
            Mpich => [Mpich, "-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo", "-genv", "UCX_TLS", "self,sm", "-n", $"{ranks}"],
            _ => [],
        };
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] command = [.. prefix, dotnet, Path.Join(AppContext.BaseDirectory, program), .. arguments];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in settings)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static (int Status, string Output, string Error) Finish(this Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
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
