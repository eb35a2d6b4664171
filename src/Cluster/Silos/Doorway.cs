using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Text.Json;
using Microsoft.AspNetCore.Connections;

namespace TwoLevelAdmm.Cluster;

/// <summary>Stands before Orleans on a silo's port. It answers each <see cref="Knock"/>, and lets all else through.</summary>
/// <param name="plan">The party's settings.</param>
/// <param name="own">Gives the party's greeting.</param>
internal sealed class Doorway(SiloPlan plan, Func<Greeting> own)
{
    private readonly ConcurrentDictionary<string, bool> _told = [];

    public async Task Receive(ConnectionContext connection, ConnectionDelegate orleans)
    {
        using var limit = new CancellationTokenSource(3 * Knock.Timeout);
        try
        {
            var input = connection.Transport.Input;
            var first = (await input.ReadAtLeastAsync(Knock.Magic.Length, limit.Token)).Buffer;
            bool isKnock = first.Length >= Knock.Magic.Length && first.Slice(0, Knock.Magic.Length).ToArray().AsSpan().SequenceEqual(Knock.Magic);
            input.AdvanceTo(first.Start);
            if (isKnock)
            {
                await using var stream = new DuplexStream(connection.Transport);
                await Answer(stream, (connection.RemoteEndPoint as IPEndPoint)?.Address, limit.Token);

                // Closing first could cut the answer off.
                await stream.CopyToAsync(Stream.Null, limit.Token);
                return;
            }
        }
        catch (Exception error) when (error is IOException or JsonException or OperationCanceledException)
        {
            return;
        }

        await orleans(connection);
    }

    private async Task Answer(Stream plain, IPAddress? caller, CancellationToken cancellationToken)
    {
        byte[] opening = Knock.Opening(plan.Tls), theirs = new byte[opening.Length];
        await plain.ReadExactlyAsync(theirs, cancellationToken);
        await plain.WriteAsync(opening, cancellationToken);
        if (theirs[^1] != opening[^1])
        {
            Tell(caller, Knock.OneSidedTls(plan.Tls is not null));
        }
        else if (plan.Tls is { } tls)
        {
            await AnswerSecurely(plain, tls, caller, cancellationToken);
        }
        else
        {
            await Greet(plain, caller, cancellationToken);
        }
    }

    private async Task AnswerSecurely(Stream plain, MutualTls tls, IPAddress? caller, CancellationToken cancellationToken)
    {
        // The handshake is let pass with any certificate, so that a caller who is refused can be told why, and nothing else.
        string? refusal = "none was presented";
        await using var secure = new SslStream(plain, leaveInnerStreamOpen: true, (_, certificate, chain, _) => (refusal = tls.Refusal(certificate, chain)) is null || certificate is not null);
        try
        {
            await secure.AuthenticateAsServerAsync(tls.Present(new SslServerAuthenticationOptions()), cancellationToken);
            await (refusal is null
                ? Greet(secure, caller, cancellationToken)
                : new Greeting("", "", default, "") { Complaint = $"refuses this party's certificate, {refusal}" }.Write(secure, cancellationToken));
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            Tell(caller, "broke off TLS. Its authority may not be this party's");
        }
    }

    private async Task Greet(Stream stream, IPAddress? caller, CancellationToken cancellationToken)
    {
        var (greeting, theirs) = (own(), await Greeting.Read(stream, cancellationToken));
        if (greeting.Misfit(theirs) is { } misfit)
        {
            Tell(caller, misfit);
        }
        else if (theirs.CallBack && IPEndPoint.TryParse(theirs.Endpoint, out var endpoint) && plan.MayReach(endpoint)
            && (await Knock.At(endpoint, greeting, plan.Tls, cancellationToken)).Answer?.Silo != theirs.Silo)
        {
            const string Advice = "Open that port, or give the address that is forwarded to it with --advertise";
            Tell(caller, $"cannot be reached at {endpoint}, the address that it gives. {Advice}");
            greeting = greeting with { Complaint = $"cannot reach this party at {endpoint}, and sees its calls come from {caller}. {Advice}" };
        }

        await greeting.Write(stream, cancellationToken);
    }

    private void Tell(IPAddress? caller, string fault)
    {
        string line = $"A party at {caller} {fault}.";
        if (_told.TryAdd(line, true))
        {
            plan.Options.Log?.Invoke(line);
        }
    }
}
