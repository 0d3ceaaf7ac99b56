using System.Security.Cryptography.X509Certificates;

namespace Bspsa.Cluster.Security;

/// <summary>The one authority that a node trusts, and the node's own certificate with its key, both as PEM.</summary>
internal sealed record Credentials(string Authority, string Identity)
{
    public const string CoordinatorSubject = "CN=bspsa coordinator";

    public static bool IsSignedBy(string authority, X509Certificate2? certificate)
    {
        using var root = X509Certificate2.CreateFromPem(authority);
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(root);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }

    public X509Certificate2 LoadIdentity()
    {
        // By way of PKCS #12, since Windows cannot do TLS with a key that came straight from PEM.
        using var loaded = X509Certificate2.CreateFromPem(Identity, Identity);
        return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
    }

    /// <summary>Keeps the key out of any message or log.</summary>
    public override string ToString() => nameof(Credentials);
}
