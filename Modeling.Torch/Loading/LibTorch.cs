using System.Runtime.InteropServices;

namespace Modeling.Torch;

/// <summary>
/// Loads the native libraries before TorchSharp tries to. Its own attempt hides the cause of a failure, and cannot be repeated.
/// </summary>
internal static class LibTorch
{
    private const string Version = "2.10.0";

    private static readonly Lock Gate = new();
    private static bool isLoaded;

    private static string Platform =>
        $"{(OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux")}-" +
        RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    /// <summary>The GPU with an index, or the CPU for null.</summary>
    public static torch.Device Open(int? gpu)
    {
        var (platforms, package) = gpu is null
            ? (["linux-x64", "win-x64", "win-arm64", "osx-arm64"], $"libtorch-cpu-{Platform}")
            : (new[] { "linux-x64", "win-x64" }, $"libtorch-cuda-12.8-{Platform}");
        if (!platforms.Contains(Platform))
            throw new ModelingException($"TorchSharp has {(gpu is null ? "builds" : "CUDA")} for {Wording.List(platforms)} only.");
        var remedy = $"dotnet add package {package} --version {Version}";
        lock (Gate)
        {
            if (!isLoaded)
            {
                Load(remedy);
                KeepFreedMemory();
            }
            isLoaded = true;
        }
        return gpu is { } index ? Cuda(index, remedy) : torch.CPU;
    }

    /// <summary>The GPU that a process gets when several take them in turn.</summary>
    public static torch.Device OpenInTurn(int turn)
    {
        Open(gpu: 0);
        return Open(turn % torch.cuda.device_count());
    }

    private static void Load(string remedy)
    {
        if ((WhyNot("torch_cpu") ?? WhyNot("torch")) is { } cause)
        {
            throw new ModelingException(Find("torch_cpu") is { } path
                ? $"libtorch is at {path}, but does not load: {cause}"
                : $"TorchEngine needs libtorch, which this application lacks. Add it with: {remedy}");
        }
        if (WhyNot("LibTorchSharp") is not { } reason)
            return;
        if (!reason.Contains(OldLibstdcxx.Demand, StringComparison.Ordinal) || Find("LibTorchSharp") is not { } binding)
            throw new ModelingException($"TorchSharp's native binding, which needs libtorch {Version}, does not load: {reason}");
        OldLibstdcxx.Load(binding);
    }

    // glibc returns free memory to the system beyond twice the largest block yet freed, up to 32 MB. Without one such block, which is
    // never touched, every chunk would fault its pages in anew.
    private static void KeepFreedMemory() => Marshal.FreeHGlobal(Marshal.AllocHGlobal(31 << 20));

    private static torch.Device Cuda(int index, string remedy)
    {
        var count = torch.cuda.is_available() ? torch.cuda.device_count() : 0;
        if (index < count)
            return new(DeviceType.CUDA, index);
        throw new ModelingException($"The device cuda:{index} is not available: " + (
            count > 0 ? $"this machine has {Wording.Count(count, "CUDA device")}, numbered from 0."
            : Find("torch_cuda") is null ? $"this application has libtorch for the CPU only. Remove that package, then run: {remedy}"
            : WhyNot("torch_cuda") is { } cause ? $"libtorch's CUDA library does not load: {cause}"
            : "libtorch finds no GPU. Check that nvidia-smi lists one, that its driver supports CUDA 12.8, and CUDA_VISIBLE_DEVICES."));
    }

    /// <summary>Loads a library as TorchSharp would. Gives null, or the system's reason for refusing.</summary>
    private static string? WhyNot(string name)
    {
        try
        {
            NativeLibrary.Load(name, typeof(torch).Assembly, null);
            return null;
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // The runtime lists each place that it tried. Those where the file is absent say nothing.
            var lines = failure.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            var reason = lines.Skip(1).FirstOrDefault(line => !IsAbsence(line, name), lines[0]);
            return AbsentFile(reason) is { } needed
                ? $"it needs {needed}, which is missing. Put that file beside libtorch, or its folder on LD_LIBRARY_PATH."
                : reason;
        }
    }

    private static bool IsAbsence(string line, string name) =>
        Path.GetFileNameWithoutExtension(AbsentFile(line)) is { } file && (file == name || file == $"lib{name}");

    /// <summary>The file that a line of the system's says it could not find, which may be one that the library needs.</summary>
    private static string? AbsentFile(string line) => line.Split(": ") is [var file, .., "No such file or directory"] ? file : null;

    private static string? Find(string name)
    {
        var file = OperatingSystem.IsWindows() ? $"{name}.dll" : OperatingSystem.IsMacOS() ? $"lib{name}.dylib" : $"lib{name}.so";
        var searched = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        return searched.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(AppContext.BaseDirectory).Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
    }
}
