using System.ComponentModel;
using System.Diagnostics;

namespace Modeling.Benchmarks;

internal static class Processes
{
    /// <summary>The lines that a program prints. If it cannot run or fails, the reason goes to standard error.</summary>
    public static string[] Run(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // Some hosts set these, and they keep OpenBLAS from its best kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                Console.Error.WriteLine($"{program} {string.Join(' ', arguments)} ended with status {process.ExitCode}:\n{errors.Result}");
            return output.Split('\n', StringSplitOptions.TrimEntries);
        }
        catch (Win32Exception error)
        {
            Console.Error.WriteLine(error.Message);
            return [];
        }
    }

    /// <summary>Runs an assembly that lies beside this one.</summary>
    public static string[] RunBeside(string assembly, IEnumerable<string> arguments, params (string Name, string Value)[] environment) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"), .. arguments], environment);
}
