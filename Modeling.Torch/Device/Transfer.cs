using System.Runtime.InteropServices;

namespace Modeling.Torch;

/// <summary>Copies numbers between arrays, in the order of flattening, and the device.</summary>
internal static class Transfer
{
    // TorchSharp shows at most 2 GB of a tensor at once.
    private const int LongestCopy = 1 << 26;

    /// <summary>How many numbers this thread has moved, either way.</summary>
    [field: ThreadStatic]
    public static long Count { get; private set; }

    public static Block Upload(double[] values, Axis[] shape, torch.Device device) => Upload(values, torch.float64, shape, device);

    public static Block Upload(Index index, torch.Device device)
    {
        var narrow = Upload(index.Values, torch.int32, index.Shape, device);
        return narrow with { Values = narrow.Values.to_type(torch.int64) };
    }

    /// <summary>The meta device, which checks placement and shapes but holds no numbers, gives zeros.</summary>
    public static double[] Download(Block block, Axis[] shape)
    {
        var values = new double[shape.Size()];
        Count += values.Length;
        if (block.Values.device_type == DeviceType.META)
            return values;
        using var scope = torch.NewDisposeScope();
        var host = block.Along(shape).contiguous().cpu().view(values.Length);
        for (long start = 0; start < values.Length; start += LongestCopy)
            Window<double>(host, start).CopyTo(values.AsSpan((int)start));
        return values;
    }

    private static Block Upload<T>(T[] values, torch.ScalarType type, Axis[] shape, torch.Device device)
        where T : unmanaged
    {
        var size = shape.Size();
        Count += size;
        var host = torch.empty([size], type, torch.CPU);
        for (long start = 0; start < size; start += LongestCopy)
        {
            var window = Window<T>(host, start);
            values.AsSpan((int)start, window.Length).CopyTo(window);
        }
        var layout = Block.Layout(shape);
        return new(new Block(host.view(default(Extent).Of(shape)).to(device), shape).Along(layout).contiguous(), layout);
    }

    private static Span<T> Window<T>(TorchTensor host, long start)
        where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(host.narrow(0, start, Math.Min(LongestCopy, host.NumberOfElements - start)).bytes);
}
