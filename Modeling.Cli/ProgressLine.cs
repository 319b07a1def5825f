using System.Diagnostics;

namespace Modeling.Cli;

/// <summary>One line of a terminal that is rewritten as work goes on, and erased at the end. Elsewhere it writes nothing.</summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private readonly Lock gate = new();
    private long shown;
    private int width;

    public void Show(string text)
    {
        if (!terminal.ShowsProgress)
            return;
        lock (gate)
        {
            if (shown != 0 && Stopwatch.GetElapsedTime(shown) < Pause)
                return;
            terminal.Error.Write($"\r{text.PadRight(width)}");
            (shown, width) = (Stopwatch.GetTimestamp(), text.Length);
        }
    }

    public void Dispose()
    {
        if (width > 0)
            terminal.Error.Write($"\r{new string(' ', width)}\r");
    }
}
