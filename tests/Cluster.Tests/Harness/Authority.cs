using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>A certificate authority made for one test.</summary>
internal sealed class Authority
{
    private readonly string _path;
    private readonly X509Certificate2 _own;

    public Authority(string path)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Path.GetFileNameWithoutExtension(path)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        (_path, _own) = (path, request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9)));
        File.WriteAllText(path, _own.ExportCertificatePem());
    }

    public TlsFiles Issue(string name, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
            .Create(_own, DateTimeOffset.UtcNow.AddDays(-8), DateTimeOffset.UtcNow.AddDays(daysLeft), Guid.NewGuid().ToByteArray());
        string stem = Path.Join(Path.GetDirectoryName(_path), name);
        File.WriteAllText(stem + ".pem", certificate.ExportCertificatePem());
        File.WriteAllText(stem + ".key", key.ExportPkcs8PrivateKeyPem());
        return new(_path, stem + ".pem", stem + ".key");
    }
}
