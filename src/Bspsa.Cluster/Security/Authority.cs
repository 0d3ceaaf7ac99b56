using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Bspsa.Storage;

namespace Bspsa.Cluster.Security;

/// <summary>
/// A store's own certificate authority. It is made on first use, and trusted by that store's nodes alone.
/// </summary>
internal sealed class Authority
{
    private static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    private static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    private readonly X509Certificate2 _root;

    private Authority(string pem) => _root = X509Certificate2.CreateFromPem(pem, pem);

    public static Authority Of(Notes notes) => new(notes.ReadOrCreate("authority.pem", CreateRoot));

    public string RootPem => _root.ExportCertificatePem();

    public Credentials IssueForWorker() => Issue("CN=bspsa worker", []);

    /// <summary>The hosts are named for the sake of browsers and curl; our own nodes go by the subject.</summary>
    public Credentials IssueForCoordinator(IEnumerable<string> hosts) =>
        Issue(Credentials.CoordinatorSubject, [.. hosts.Distinct()]);

    private static string CreateRoot()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(
            $"CN=bspsa authority {RandomNumberGenerator.GetHexString(8)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));

        // From well before now, since some machine's clock will be behind.
        using var root = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-30), DateTimeOffset.UtcNow.AddYears(30));
        return $"{root.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    private Credentials Issue(string subject, string[] hosts)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([ServerUse, ClientUse], critical: false));
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(_root, true, false));
        if (hosts.Length > 0)
        {
            var names = new SubjectAlternativeNameBuilder();
            foreach (var host in hosts)
            {
                if (IPAddress.TryParse(host, out var address))
                {
                    names.AddIpAddress(address);
                }
                else
                {
                    names.AddDnsName(host);
                }
            }

            request.CertificateExtensions.Add(names.Build());
        }

        using var certificate = request.Create(
            _root, _root.NotBefore, _root.NotAfter, RandomNumberGenerator.GetBytes(16));
        return new Credentials(RootPem, $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }
}
