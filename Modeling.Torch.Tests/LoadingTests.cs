using System.Diagnostics;

namespace Modeling.Torch.Tests;

/// <summary>Each test lays out an application in a folder of its own, and starts it: a process loads libtorch only once.</summary>
public sealed class LoadingTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("modeling-loading-");

    public LoadingTests()
    {
        foreach (var file in new DirectoryInfo(AppContext.BaseDirectory).EnumerateFiles("*.dll").Append(new(Beside("runtimeconfig.json"))))
            file.CopyTo(Path.Combine(folder.FullName, file.Name));
    }

    private static string Natives => Path.Combine(AppContext.BaseDirectory, "runtimes", "linux-x64", "native");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("cpu", "libtorch-cpu-")]
    [InlineData("cuda", "libtorch-cuda-12.8-")]
    public void WithoutLibtorchOneMessageNamesThePackage(string device, string package)
    {
        var lines = Run(device);

        Assert.Equal([lines[0], lines[0], "9"], lines);
        if (!lines[0].StartsWith("TorchSharp has CUDA for", StringComparison.Ordinal))
            Assert.StartsWith($"TorchEngine needs libtorch, which this application lacks. Add it with: dotnet add package {package}", lines[0]);
    }

    [LinuxFact]
    public void APublishedApplicationLoadsAndLeavesNoFile()
    {
        LinkNatives();
        var temporary = folder.CreateSubdirectory("temporary");

        Assert.Equal(["9", "9", "9"], Run("cpu", temporary.FullName));
        Assert.Empty(temporary.EnumerateDirectories());
    }

    [LinuxFact]
    public void AMissingDependencyIsNamed()
    {
        LinkNatives(except: "libc10.so");
        File.WriteAllText(Path.Combine(folder.FullName, "libc10.so"), "cut short");

        Assert.Matches("^libtorch is at .*libtorch_cpu.so, but does not load: .*libc10.so: file too short$", Run("cpu")[0]);
    }

    [LinuxFact]
    public void AnAbsentDependencyIsNamed()
    {
        LinkNatives(except: "libc10.so");

        Assert.Matches("^libtorch is at .*libtorch_cpu.so, but does not load: it needs libc10.so, which is missing", Run("cpu")[0]);
    }

    [LinuxFact]
    public void AMissingBindingIsNamed()
    {
        LinkNatives(except: "libLibTorchSharp.so");

        Assert.Matches("^TorchSharp's native binding.* does not load: .*LibTorchSharp", Run("cpu")[0]);
    }

    [LinuxFact]
    public void ThePrivateCopyDiffersInOneFlag()
    {
        var original = File.ReadAllBytes(Path.Combine(Natives, "libLibTorchSharp.so"));
        byte[] copy = [.. original];
        OldLibstdcxx.Weaken(copy);

        Assert.Equal([(0, 2)], original.Zip(copy).Where(pair => pair.First != pair.Second));
    }

    [LinuxFact]
    public void IfTheCopyCannotBeMadeTheMessageGivesBothRemedies()
    {
        var absent = Path.Combine(folder.FullName, "absent.so");

        Assert.Matches("GLIBCXX_3.4.32.*GCC 13.*TMPDIR", Assert.Throws<ModelingException>(() => OldLibstdcxx.Load(absent)).Message);
    }

    private static string Beside(string extension) => Path.Combine(AppContext.BaseDirectory, $"Modeling.Torch.Tests.{extension}");

    private void LinkNatives(string except = "")
    {
        foreach (var file in new DirectoryInfo(Natives).EnumerateFiles().Where(file => file.Name != except))
            File.CreateSymbolicLink(Path.Combine(folder.FullName, file.Name), file.FullName);
    }

    private string[] Run(string device, string? temporary = null)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(folder.FullName, "Modeling.Torch.Tests.dll"), device])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TMPDIR"] = temporary ?? Path.GetTempPath() },
        };
        using var process = Process.Start(start)!;
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.Equal((0, ""), (process.ExitCode, errors.Result));
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "This is about Linux's loader.";
    }
}
