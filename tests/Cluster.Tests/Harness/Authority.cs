using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>A certificate authority made for one test: a root, or an intermediate below another.</summary>
internal sealed class Authority
{
    public const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    private readonly string _path;
    private readonly Authority? _root;
    private readonly X509Certificate2 _own;

    public Authority(string path, Authority? root = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Path.GetFileNameWithoutExtension(path)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
        (_path, _root) = (path, root);
        _own = root is null ? request.CreateSelfSigned(from, to) : request.Create(root._own, from, to.AddDays(-1), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
        File.WriteAllText(path, _own.ExportCertificatePem());
    }

    /// <summary>Below an intermediate, the certificate's file holds the full chain, and the authority's the root alone.</summary>
    public TlsFiles Issue(string name, int daysLeft = 1, string? use = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        if (use is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(use)], critical: false));
        }

        using var certificate = request.Create(_own, DateTimeOffset.UtcNow.AddDays(-8), DateTimeOffset.UtcNow.AddDays(daysLeft), Guid.NewGuid().ToByteArray());
        string stem = Path.Join(Path.GetDirectoryName(_path), name);
        File.WriteAllText(stem + ".pem", certificate.ExportCertificatePem() + (_root is null ? "" : $"\n{_own.ExportCertificatePem()}\n{_root._own.ExportCertificatePem()}"));
        File.WriteAllText(stem + ".key", key.ExportPkcs8PrivateKeyPem());
        return new((_root ?? this)._path, stem + ".pem", stem + ".key");
    }
}
