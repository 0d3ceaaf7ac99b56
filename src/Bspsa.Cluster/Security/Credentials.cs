using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Bspsa.Cluster.Security;

/// <summary>The one authority that a node trusts, and the node's own certificate with its key, both as PEM.</summary>
internal sealed record Credentials(string Authority, string Identity)
{
    public const string CoordinatorSubject = "CN=bspsa coordinator";

    /// <summary>Trusts that authority alone, and fetches nothing that a certificate points to.</summary>
    public static X509ChainPolicy Policy(string authority) => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { X509Certificate2.CreateFromPem(authority) },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    public static bool IsSignedBy(string authority, X509Certificate2? certificate)
    {
        using var chain = new X509Chain { ChainPolicy = Policy(authority) };
        using var root = chain.ChainPolicy.CustomTrustStore[0];
        return certificate is not null && chain.Build(certificate);
    }

    /// <summary>A worker's certificate is from the same authority, and must not pass for a coordinator's.</summary>
    public static bool IsCoordinators(string authority, X509Certificate? certificate) =>
        certificate is X509Certificate2 { Subject: CoordinatorSubject } shown && IsSignedBy(authority, shown);

    public SslClientAuthenticationOptions ForDialling(Action onStranger) => new()
    {
        ClientCertificateContext = SslStreamCertificateContext.Create(LoadIdentity(), [], offline: true),
        CertificateChainPolicy = Policy(Authority),
        RemoteCertificateValidationCallback = (_, certificate, _, _) =>
        {
            var isOurs = IsCoordinators(Authority, certificate);
            if (!isOurs)
            {
                onStranger();
            }

            return isOurs;
        },
    };

    /// <summary>Whether only <see cref="ManagedTls"/> can use the key.</summary>
    /// <exception cref="CryptographicException">Nothing can.</exception>
    public bool NeedsManagedTls()
    {
        try
        {
            LoadIdentity().Dispose();
            return false;
        }
        catch (Exception refusal) when (refusal is CryptographicException or ArgumentException)
        {
            return OperatingSystem.IsWindows()
                ? ManagedTls.Read(Identity).Key.IsPrivate
                : throw new CryptographicException(refusal.Message, refusal);
        }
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
