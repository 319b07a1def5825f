using System.Globalization;
using Modeling.Torch;

namespace Modeling;

/// <summary>
/// Evaluates expressions and their derivatives with TorchSharp, in 64 bits, on a CPU or a CUDA device.
/// The application must reference a libtorch package.
/// </summary>
public sealed class TorchEngine : Engine
{
    /// <summary>Loads libtorch and checks that the device is there.</summary>
    /// <param name="device">
    /// "cpu", "cuda" for the first GPU, or "cuda:" and an index. With "cuda", the ranks on one host take its GPUs in turn.
    /// </param>
    /// <exception cref="ModelingException">libtorch does not load, or the device is absent. No other device is tried.</exception>
    public TorchEngine(string device = "cpu")
        : this(Find(device))
    {
    }

    internal TorchEngine(torch.Device device) => (Target, ChunkSize) = (device, device.type == DeviceType.CUDA ? 1 << 22 : 1 << 17);

    /// <summary>The device in use: "cpu", or "cuda:" and an index.</summary>
    public string Device => Target.ToString();

    /// <summary>
    /// Rows are taken in chunks such that one intermediate result holds about this many numbers at most.
    /// The default is 2^17 on a CPU and 2^22 on a GPU. Lower it if the device runs out of memory.
    /// </summary>
    public int ChunkSize
    {
        get;
        init => field = value >= 1 ? value : throw new ModelingException($"ChunkSize is {value}, but must be 1 or more.");
    }

    internal torch.Device Target { get; }

    // One fit fills a GPU. More would only queue for it, and each would take its own memory there.
    internal override int Workers => Target.type == DeviceType.CPU ? base.Workers : 1;

    internal override Session Open() => new TorchSession(this);

    // The name is read first, because any use of TorchSharp before libtorch has loaded spoils it for the whole process.
    private static torch.Device Find(string device)
    {
        ArgumentNullException.ThrowIfNull(device);
        return device.Trim().ToLowerInvariant().Split(':') switch
        {
            ["cpu"] => LibTorch.Open(gpu: null),
            ["cuda"] => LibTorch.OpenInTurn(Ranks.LocalRank),
            ["cuda", var index] when int.TryParse(index, NumberStyles.None, CultureInfo.InvariantCulture, out var gpu) =>
                LibTorch.Open(gpu),
            _ => throw new ModelingException($"The device '{device}' is not known. Use \"cpu\", \"cuda\", or an index as in \"cuda:1\"."),
        };
    }
}
