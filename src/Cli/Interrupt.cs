using System.Runtime.InteropServices;

namespace TwoLevelAdmm.Cli;

/// <summary>While it lives, the first Ctrl-C or SIGTERM cancels its token, and a second ends the process as usual.</summary>
internal sealed class Interrupt : IDisposable
{
    // A wrapper such as `timeout` or `dotnet run` may pass on a signal that the process has also received itself.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Lock gate = new();
    private long? firstSignalAt;
    private bool isDisposed;

    public Interrupt() => registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        lock (gate)
        {
            isDisposed = true;
            source.Dispose();
        }
    }

    private void Handle(PosixSignalContext signal)
    {
        lock (gate)
        {
            firstSignalAt ??= Environment.TickCount64;
            signal.Cancel = Environment.TickCount64 - firstSignalAt < EchoMilliseconds;
            if (!isDisposed)
            {
                source.Cancel();
            }
        }
    }
}
