using System.Collections.Concurrent;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Trusts the certificates of one authority, and no others: not even those that the system trusts.</summary>
internal sealed class MutualTls
{
    private readonly X509Certificate2Collection _authorities = [];
    private readonly X509Certificate2 _own;
    private readonly Action<string>? _log;
    private readonly ConcurrentDictionary<string, bool> _refused = [];

    /// <exception cref="InputException">A file cannot be used, or the authority does not vouch for this party's certificate.</exception>
    public MutualTls(TlsFiles files, Action<string>? log)
    {
        _log = log;
        string authority = Text(files.Authority), certificate = Text(files.Certificate), key = Text(files.Key);
        try
        {
            _authorities.ImportFromPem(authority);

            // Windows cannot use a key in TLS that has only ever been in memory.
            using var pair = X509Certificate2.CreateFromPem(certificate, key);
            _own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{files.Authority}, {files.Certificate} and {files.Key} must be an authority, a certificate and its unencrypted key, in PEM: {error.Message}", error);
        }

        if (FaultOf(_own) is { } fault)
        {
            throw new InputException($"{files.Certificate} is not valid under the authority in {files.Authority}: {fault}.");
        }

        static string Text(string path) => System.Text.Encoding.UTF8.GetString(InputFile.Bytes(path));
    }

    /// <summary>A party is known by its certificate, not by its address, so names are not compared.</summary>
    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = _own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => Admits(certificate);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "tladmm";
    }

    public SslClientAuthenticationOptions ForRedis(string host) => new()
    {
        TargetHost = host,
        ClientCertificates = [_own],
        LocalCertificateSelectionCallback = (_, _, _, _, _) => _own,
        RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is X509Certificate2 presented && Admits(presented),
    };

    private bool Admits(X509Certificate2 certificate)
    {
        string? fault = FaultOf(certificate);
        if (fault is not null && _refused.TryAdd(certificate.Thumbprint, true))
        {
            _log?.Invoke($"Refused a peer's certificate, '{certificate.Subject}' from '{certificate.Issuer}': {fault}.");
        }

        return fault is null;
    }

    private string? FaultOf(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate) ? null
            : chain.ChainStatus.Any(status => status.Status == X509ChainStatusFlags.NotTimeValid) ? "it has expired, or is not yet valid"
            : "the authority did not sign it";
    }
}
