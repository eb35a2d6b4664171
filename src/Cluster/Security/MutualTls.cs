using System.Collections.Concurrent;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Orleans.Connections.Security;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A party's certificate and key, and the authority that it trusts. A party is known by its certificate, so host names are not compared.</summary>
internal sealed class MutualTls
{
    private readonly Trust _trust;
    private readonly X509Certificate2 _own;

    /// <summary>The certificate's file, in which intermediate authorities may follow it.</summary>
    private readonly X509Certificate2Collection _chain = [];
    private readonly SslStreamCertificateContext _context;
    private readonly Action<string>? _log;
    private readonly ConcurrentDictionary<string, bool> _refused = [];
    private readonly ConcurrentDictionary<string, Signature> _signed = [];

    /// <exception cref="InputException">A file cannot be used, or the authority does not vouch for this party's certificate.</exception>
    public MutualTls(TlsFiles files, Action<string>? log)
    {
        _log = log;
        string authority = Text(files.Authority), certificate = Text(files.Certificate), key = Text(files.Key);
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPem(authority);
            _chain.ImportFromPem(certificate);

            // Windows cannot use a key in TLS that has only ever been in memory.
            using var pair = X509Certificate2.CreateFromPem(certificate, key);
            _own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{files.Authority}, {files.Certificate} and {files.Key} must be an authority, a certificate and its unencrypted key, in PEM: {error.Message}", error);
        }

        _trust = authorities.Count > 0 ? new(authorities) : throw new InputException($"{files.Authority} holds no certificate in PEM.");
        if (_trust.FaultOfParty(_own, _chain) is { } fault)
        {
            throw new InputException($"{files.Certificate} is not valid under the authority in {files.Authority}: {fault}.");
        }

        _context = SslStreamCertificateContext.Create(_own, [.. _chain.Skip(1), .. authorities], offline: true);

        static string Text(string path) => Encoding.UTF8.GetString(InputFile.Bytes(path));
    }

    /// <summary>Secures the connections between silos.</summary>
    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = _own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, chain, _) => Refusal(certificate, chain) is null;
        options.OnAuthenticateAsServer = (_, server) => Present((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
        options.OnAuthenticateAsClient = (_, client) => Present((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
    }

    public SslServerAuthenticationOptions Present(SslServerAuthenticationOptions server)
    {
        (server.ServerCertificate, server.ServerCertificateSelectionCallback) = (null, null);
        (server.ServerCertificateContext, server.ClientCertificateRequired, server.CertificateChainPolicy) = (_context, true, Trust.Offline());
        return server;
    }

    public SslClientAuthenticationOptions Present(SslClientAuthenticationOptions client, string host = "tladmm")
    {
        (client.ClientCertificates, client.LocalCertificateSelectionCallback) = (null, null);
        (client.TargetHost, client.ClientCertificateContext, client.CertificateChainPolicy) = (host, _context, Trust.Offline());

        // A resumed session would not bring the peer's intermediate authorities.
        client.AllowTlsResume = false;
        return client;
    }

    public SslClientAuthenticationOptions ForRedis(string host) =>
        Present(new() { RemoteCertificateValidationCallback = (_, certificate, chain, _) => Refusal(certificate, chain, isParty: false) is null }, host);

    /// <summary>Why a peer's certificate is refused, if it is. The log is told once for each.</summary>
    public string? Refusal(X509Certificate? presented, X509Chain? sent, bool isParty = true)
    {
        if (presented is not X509Certificate2 certificate)
        {
            return "none was presented";
        }

        var others = sent?.ChainPolicy.ExtraStore ?? [];
        if ((isParty ? _trust.FaultOfParty(certificate, others) : _trust.FaultOf(certificate, others)) is not { } fault)
        {
            return null;
        }

        string refusal = $"'{certificate.Subject}' from '{certificate.Issuer}': {fault}";
        if (_refused.TryAdd(certificate.Thumbprint, true))
        {
            _log?.Invoke($"Refused {(isParty ? "a peer's" : "Redis's")} certificate, {refusal}.");
        }

        return refusal;
    }

    /// <summary>Orleans does not tell which connection a call came by, so a party proves who it is by signing.</summary>
    public Signature Sign(string statement) => _signed.GetOrAdd(statement, _ =>
    {
        using var rsa = _own.GetRSAPrivateKey();
        using var curve = _own.GetECDsaPrivateKey();
        byte[] text = Encoding.UTF8.GetBytes(statement);
        return new([.. _chain.Select(link => link.RawData)], rsa?.SignData(text, HashAlgorithmName.SHA256, RSASignaturePadding.Pss) ?? curve?.SignData(text, HashAlgorithmName.SHA256) ?? []);
    });

    /// <summary>Who signed a statement; null unless it was the holder of a certificate from the authority.</summary>
    public Signer? SignerOf(Signature? signature, string statement)
    {
        X509Certificate2Collection chain = [];
        try
        {
            Array.ForEach(signature?.Chain ?? [], link => chain.Add(X509CertificateLoader.LoadCertificate(link)));
            if (chain is not [var certificate, ..] || _trust.FaultOfParty(certificate, chain) is not null)
            {
                return null;
            }

            using var rsa = certificate.GetRSAPublicKey();
            using var curve = certificate.GetECDsaPublicKey();
            byte[] text = Encoding.UTF8.GetBytes(statement);
            bool isGenuine = rsa?.VerifyData(text, signature!.Value, HashAlgorithmName.SHA256, RSASignaturePadding.Pss) ?? curve?.VerifyData(text, signature!.Value, HashAlgorithmName.SHA256) ?? false;
            return isGenuine ? new(certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false), certificate.GetCertHashString(HashAlgorithmName.SHA256)) : null;
        }
        catch (CryptographicException)
        {
            return null;
        }
        finally
        {
            chain.ToList().ForEach(link => link.Dispose());
        }
    }
}
