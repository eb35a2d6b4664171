using System.Net;
using System.Net.Sockets;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>A port on loopback that is forwarded to another, as a router's would be.</summary>
internal sealed class Forwarder : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _connections;

    public Forwarder()
    {
        _listener.Start();
        Outer = (IPEndPoint)_listener.LocalEndpoint;
        _ = Accept();
    }

    public IPEndPoint Outer { get; }

    public IPEndPoint Inner { get; } = Child.FreeAddress();

    /// <summary>How many have got through.</summary>
    public int Connections => _connections;

    public void Dispose() => _listener.Dispose();

    private async Task Accept()
    {
        while (true)
        {
            _ = Relay(await _listener.AcceptTcpClientAsync().ConfigureAwait(false));
        }
    }

    private async Task Relay(TcpClient accepted)
    {
        using var outer = accepted;
        using var inner = new TcpClient { NoDelay = true };
        outer.NoDelay = true;
        await inner.ConnectAsync(Inner).ConfigureAwait(false);
        Interlocked.Increment(ref _connections);
        await Task.WhenAny(outer.GetStream().CopyToAsync(inner.GetStream()), inner.GetStream().CopyToAsync(outer.GetStream())).ConfigureAwait(false);
    }
}
