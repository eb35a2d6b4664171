namespace TwoLevelAdmm.Cluster;

/// <param name="Chain">The signer's certificate, and then its intermediate authorities, in DER.</param>
/// <param name="Value">The signature itself.</param>
[GenerateSerializer, Immutable]
internal sealed record Signature(byte[][] Chain, byte[] Value);

/// <summary>The holder of a certificate.</summary>
/// <param name="Name">The certificate's common name.</param>
/// <param name="Fingerprint">Its SHA-256, in hexadecimal.</param>
internal sealed record Signer(string Name, string Fingerprint)
{
    /// <summary>Whether a user's text is its name, or its fingerprint with or without colons.</summary>
    public bool Is(string wanted) => wanted.Replace(":", "", StringComparison.Ordinal) is var digits && digits.Length == Fingerprint.Length && digits.All(char.IsAsciiHexDigit)
        ? digits.Equals(Fingerprint, StringComparison.OrdinalIgnoreCase)
        : wanted == Name;

    public static string Describe(Signer? signer) => signer is null ? "no certificate" : $"the certificate of '{signer.Name}'";
}
