using System.Runtime.InteropServices;

namespace TwoLevelAdmm.Cli;

/// <summary>While it lives, the first Ctrl-C or SIGTERM cancels its token, and a second ends the process as usual.</summary>
internal sealed class Interrupt : IDisposable
{
    // A wrapper such as `timeout` or `dotnet run` may pass on a signal that the process has also received itself.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Lock _gate = new();
    private long? _firstSignalAt;
    private bool _isDisposed;

    public Interrupt() => _registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        lock (_gate)
        {
            _isDisposed = true;
            _source.Dispose();
        }
    }

    private void Handle(PosixSignalContext signal)
    {
        lock (_gate)
        {
            _firstSignalAt ??= Environment.TickCount64;
            signal.Cancel = Environment.TickCount64 - _firstSignalAt < EchoMilliseconds;
            if (!_isDisposed)
            {
                _source.Cancel();
            }
        }
    }
}
