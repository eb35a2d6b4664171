using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The options of every party to a cluster.</summary>
/// <param name="defaultAddress">A sentence on where the command listens by default, for the help.</param>
internal sealed class ClusterArguments(string defaultAddress)
{
    // Longer times could overflow a timer.
    private const double LongestSeconds = int.MaxValue / 1000;

    private readonly Option<string?> _listen = OptionKinds.Text("--listen", "HOST:PORT", $"The address at which the others reach this process. {defaultAddress}");
    private readonly Option<string?> _advertise = OptionKinds.Text("--advertise", "HOST:PORT", "The address to tell the others, if it is forwarded to that of --listen.");
    private readonly Option<string?> _redis = OptionKinds.Text("--redis", "HOST:PORT", "Keep the list of members in Redis, not in the coordinator. Settings may follow, as in ',password=...'.");
    private readonly Option<string?> _name = OptionKinds.Text("--cluster", "NAME", "A name that all parties give, to keep apart the clusters in one Redis.");
    private readonly Option<string?> _authority = OptionKinds.Text("--ca", "FILE", "The certificate authority, in PEM. Any address but loopback needs this, --cert and --key.");
    private readonly Option<string?> _certificate = OptionKinds.Text("--cert", "FILE", "This party's certificate, in PEM. Intermediate authorities may follow it.");
    private readonly Option<string?> _key = OptionKinds.Text("--key", "FILE", "This party's private key, in PEM.");
    private readonly Option<string?> _checkpoints = OptionKinds.Text("--checkpoints", "FOLDER", "Where checkpoints go. The default is the folder of the input file.");

    public Option[] Connection => [_listen, _advertise, _redis, _name, _authority, _certificate, _key];

    public Option[] All => [.. Connection, _checkpoints];

    public static TimeSpan? Time(double? seconds) => seconds is null ? null : TimeSpan.FromSeconds(Math.Min(seconds.Value, LongestSeconds));

    /// <summary>Reads HOST:PORT, where the host is a name or an address.</summary>
    public static IPEndPoint? Address(ParseResult parse, Option<string?> option)
    {
        if (parse.GetValue(option) is not { } text)
        {
            return null;
        }

        int colon = text.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw new InputException($"{option.Name} takes a host and a port, such as 127.0.0.1:11111, not '{text}'.");
        }

        try
        {
            return new(IPAddress.TryParse(text[..colon], out var address) ? address : Dns.GetHostAddresses(text[..colon]).OrderBy(each => each.AddressFamily).First(), port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"{option.Name}: no host is named '{text[..colon]}'.", error);
        }
    }

    public ClusterOptions Apply(ClusterOptions options, ParseResult parse, Action<string>? log) => options with
    {
        Listen = Address(parse, _listen),
        Advertise = Address(parse, _advertise),
        Redis = parse.GetValue(_redis),
        ClusterName = parse.GetValue(_name) ?? options.ClusterName,
        Tls = (parse.GetValue(_authority), parse.GetValue(_certificate), parse.GetValue(_key)) switch
        {
            (null, null, null) => null,
            ({ } authorityFile, { } certificateFile, { } keyFile) => new(authorityFile, certificateFile, keyFile),
            _ => throw new InputException($"Mutual TLS needs all of {_authority.Name}, {_certificate.Name} and {_key.Name}."),
        },
        CheckpointFolder = parse.GetValue(_checkpoints),
        Log = log,
    };
}
