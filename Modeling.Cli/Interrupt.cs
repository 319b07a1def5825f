using System.Runtime.InteropServices;

namespace Modeling.Cli;

/// <summary>Turns the first Ctrl-C, or a scheduler's SIGTERM, into a cancellation. A second one ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private PosixSignalRegistration[]? signals;

    public CancellationToken Watch()
    {
        signals ??= Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, Handle));
        return source.Token;
    }

    public void Dispose()
    {
        Array.ForEach(signals ?? [], signal => signal.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
