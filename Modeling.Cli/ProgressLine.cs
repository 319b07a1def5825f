using System.Diagnostics;

namespace Modeling.Cli;

/// <summary>One line of a terminal that is rewritten as work goes on, and erased at the end.</summary>
/// <remarks>Elsewhere it writes nothing, except that the log of a job on several ranks gets a line now and then.</remarks>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100), PauseInLog = TimeSpan.FromSeconds(30);
    private readonly Lock gate = new();
    private string? lastStage;
    private long shown = Stopwatch.GetTimestamp();
    private int width;
    private bool isClosed;

    /// <summary>The first news of a stage is shown at once, and the rest at most ten times a second.</summary>
    public void Show(string stage, string news)
    {
        if (!terminal.ShowsProgress && Ranks.Count > 1 && Stopwatch.GetElapsedTime(shown) > PauseInLog)
        {
            shown = Stopwatch.GetTimestamp();
            terminal.Note($"{stage}: {news}");
        }
        if (!terminal.ShowsProgress || isClosed)
            return;
        lock (gate)
        {
            if (stage == lastStage && Stopwatch.GetElapsedTime(shown) < Pause)
                return;
            var text = $"{stage}: {news}";
            terminal.Error.Write($"\r{text.PadRight(width)}");
            (lastStage, shown, width) = (stage, Stopwatch.GetTimestamp(), text.Length);
        }
    }

    public void Dispose()
    {
        if (width > 0)
            terminal.Error.Write($"\r{new string(' ', width)}\r");
        isClosed = true;
    }
}
