using System.Diagnostics;

namespace Modeling;

/// <summary>
/// Paces a loop that polls: eagerly at first, as answers are mostly quick, and then with sleeps that leave the core to others.
/// </summary>
internal readonly struct Patience()
{
    private static readonly TimeSpan Eager = TimeSpan.FromMilliseconds(0.2);

    private readonly long start = Stopwatch.GetTimestamp();

    public void Pause()
    {
        if (Stopwatch.GetElapsedTime(start) < Eager)
            Thread.Yield();
        else
            Thread.Sleep(1);
    }
}
