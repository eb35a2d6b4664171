using System.Buffers.Binary;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;

namespace TwoLevelAdmm.Cluster;

/// <summary>What the two sides of a <see cref="Knock"/> tell each other.</summary>
/// <param name="Version">The program's version.</param>
/// <param name="Cluster">The cluster's name.</param>
/// <param name="Role">What the party is.</param>
/// <param name="Endpoint">The address that it tells the others.</param>
internal sealed record Greeting(string Version, string Cluster, Role Role, string Endpoint)
{
    private const int LongestBytes = 1 << 14;

    /// <summary>Its silo's address, which tells it from its successors.</summary>
    public string? Silo { get; init; }

    /// <summary>Asks the other side to try <see cref="Endpoint"/>.</summary>
    public bool CallBack { get; init; }

    /// <summary>In an answer, why the knock is refused or the call back failed.</summary>
    public string? Complaint { get; init; }

    public static async Task<Greeting> Read(Stream stream, CancellationToken cancellationToken)
    {
        byte[] length = new byte[sizeof(int)];
        await stream.ReadExactlyAsync(length, cancellationToken);
        byte[] text = new byte[BinaryPrimitives.ReadInt32LittleEndian(length) is > 0 and <= LongestBytes and var size ? size : throw new IOException("A greeting has the wrong size.")];
        await stream.ReadExactlyAsync(text, cancellationToken);
        return JsonSerializer.Deserialize<Greeting>(text) ?? throw new IOException("A greeting is empty.");
    }

    public async Task Write(Stream stream, CancellationToken cancellationToken)
    {
        byte[] bytes = [.. new byte[sizeof(int)], .. JsonSerializer.SerializeToUtf8Bytes(this)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, bytes.Length - sizeof(int));
        await stream.WriteAsync(bytes, cancellationToken);
    }

    /// <summary>Why the other cannot be in a cluster with this party, if it cannot.</summary>
    public string? Misfit(Greeting other) => other.Version != Version ? $"runs version {other.Version}, and this party {Version}"
        : other.Cluster != Cluster ? $"is in the cluster '{other.Cluster}', and this party in '{Cluster}'. Give both the same --cluster"
        : null;
}

/// <summary>
/// A short call at another party's port, outside Orleans, which finds out why the two could not work together. Orleans
/// itself only ever times out. Both sides send <see cref="Opening"/> in the clear, and then a <see cref="Greeting"/>,
/// under TLS if they use it. <see cref="Doorway"/> answers.
/// </summary>
/// <param name="Answer">The other's greeting, if it fits.</param>
/// <param name="Fault">Otherwise what is wrong, in a sentence.</param>
/// <param name="IsSilent">Whether nothing answered, which may pass by itself.</param>
internal sealed record Knock(Greeting? Answer, string? Fault, bool IsSilent = false)
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    /// <summary>A byte follows it, which says whether the sender uses TLS.</summary>
    public static ReadOnlySpan<byte> Magic => "tladmm?"u8;

    public static byte[] Opening(MutualTls? tls) => [.. Magic, tls is null ? (byte)0 : (byte)1];

    public static string OneSidedTls(bool thisPartyUsesIt) =>
        (thisPartyUsesIt ? "does not use TLS, and this party does" : "uses TLS, and this party does not") + ". Give --ca, --cert and --key to both";

    public static async Task<Knock> At(IPEndPoint endpoint, Greeting own, MutualTls? tls, CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(own.CallBack ? 2 * Timeout : Timeout);
        using var client = new TcpClient(endpoint.AddressFamily) { NoDelay = true };
        string? refusal = null;
        try
        {
            await client.ConnectAsync(endpoint, limit.Token);
            var plain = client.GetStream();
            byte[] opening = Opening(tls);
            await plain.WriteAsync(opening, limit.Token);
            await plain.ReadExactlyAsync(opening, limit.Token);
            if (!opening.AsSpan().SequenceEqual(Opening(tls)))
            {
                return Misfit(opening.AsSpan().StartsWith(Magic) ? OneSidedTls(tls is not null) : "is another program, or another version of this one");
            }

            await using var secure = tls is null ? null : new SslStream(plain, false, (_, certificate, chain, _) => (refusal = tls.Refusal(certificate, chain)) is null);
            await (secure?.AuthenticateAsClientAsync(tls!.Present(new SslClientAuthenticationOptions()), limit.Token) ?? Task.CompletedTask);
            await own.Write(secure ?? (Stream)plain, limit.Token);
            var answer = await Greeting.Read(secure ?? (Stream)plain, limit.Token);
            string? fault = answer.Complaint ?? own.Misfit(answer) ?? (answer.Endpoint == endpoint.ToString() ? null
                : $"gives its address as {answer.Endpoint}. If a port is forwarded to it, start it with --advertise {endpoint}");
            return fault is null ? new(answer, null) : Misfit(fault);
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException or JsonException or OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return refusal is not null ? Misfit($"has a certificate that is refused here, {refusal}")
                : error is AuthenticationException ? Misfit($"failed the TLS handshake: {error.GetBaseException().Message.TrimEnd('.')}")
                : new(null, $"Nothing answers at {endpoint}.", IsSilent: true);
        }

        Knock Misfit(string fault) => new(null, $"The party at {endpoint} {fault}.");
    }
}
