using System.Security.Cryptography.X509Certificates;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>Trusts the given authorities, be they roots or intermediates, and no others: not even those that the system trusts.</summary>
internal sealed class Trust(X509Certificate2Collection authorities)
{
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    /// <summary>A policy that fetches nothing, whatever addresses a certificate names.</summary>
    public static X509ChainPolicy Offline() => new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };

    /// <summary>As <see cref="FaultOf"/>, for a party, which both makes and takes connections.</summary>
    public string? FaultOfParty(X509Certificate2 certificate, X509Certificate2Collection intermediates)
    {
        string?[]? uses = certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().FirstOrDefault()?.EnhancedKeyUsages.Cast<System.Security.Cryptography.Oid>().Select(use => use.Value).ToArray();
        return FaultOf(certificate, intermediates) ?? (uses is null || (uses.Contains(ServerUse) && uses.Contains(ClientUse)) ? null
            : $"it is {(uses.Contains(ServerUse) ? "only for servers" : uses.Contains(ClientUse) ? "only for clients" : "not for TLS")}, and a party needs the extended key usages serverAuth and clientAuth");
    }

    /// <summary>Why no sound chain leads from a certificate to one of the authorities; null if one does.</summary>
    public string? FaultOf(X509Certificate2 certificate, X509Certificate2Collection intermediates)
    {
        using var chain = new X509Chain { ChainPolicy = Offline() };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.Build(certificate);
        X509ChainElement[] links = [.. chain.ChainElements];
        int anchor = Array.FindIndex(links, link => authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span)));
        if (anchor < 0)
        {
            return "the authority did not sign it, or an intermediate authority is missing from its file";
        }

        // What lies above an authority that is itself an intermediate does not matter.
        foreach (var (place, link) in links[..(anchor + 1)].Index())
        {
            string who = place == 0 ? "it" : $"its authority '{link.Certificate.Subject}'";
            foreach (var status in link.ChainElementStatus.Where(status => place < anchor || status.Status is not (X509ChainStatusFlags.PartialChain or X509ChainStatusFlags.UntrustedRoot)))
            {
                return status.Status switch
                {
                    X509ChainStatusFlags.NotTimeValid when link.Certificate.NotAfter < DateTime.Now => Invariant($"{who} has expired, on {link.Certificate.NotAfter.ToUniversalTime():yyyy-MM-dd HH:mm} UTC"),
                    X509ChainStatusFlags.NotTimeValid => Invariant($"{who} is not valid before {link.Certificate.NotBefore.ToUniversalTime():yyyy-MM-dd HH:mm} UTC"),
                    X509ChainStatusFlags.NotSignatureValid => "the authority did not sign it",
                    _ => $"{who} is unsound ({status.StatusInformation.Trim()})",
                };
            }
        }

        return null;
    }
}
