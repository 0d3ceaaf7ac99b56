using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.OpenSsl;
using Org.BouncyCastle.Tls;
using Org.BouncyCastle.Tls.Crypto;
using Org.BouncyCastle.Tls.Crypto.Impl.BC;
using HashAlgorithm = Org.BouncyCastle.Tls.HashAlgorithm;

namespace Bspsa.Cluster.Security;

/// <summary>
/// A worker's TLS by Bouncy Castle, for a Windows that cannot take the key of an invite, as Wine cannot. It trusts
/// what the system's TLS would.
/// </summary>
internal sealed class ManagedTls(Credentials credentials, Action onStranger)
    : DefaultTlsClient(new BcTlsCrypto()), TlsAuthentication
{
    /// <exception cref="CryptographicException">It holds no certificate and key.</exception>
    public static (byte[] Certificate, AsymmetricKeyParameter Key) Read(string identity)
    {
        try
        {
            using var pem = new PemReader(new StringReader(identity));
            return (pem.ReadPemObject()?.Content, pem.ReadObject()) is (byte[] certificate, AsymmetricKeyParameter key)
                ? (certificate, key)
                : throw new CryptographicException();
        }
        catch (Exception damage) when (damage is IOException or FormatException)
        {
            throw new CryptographicException(damage.Message, damage);
        }
    }

    public async ValueTask<Stream> ConnectAsync(DnsEndPoint address, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address, cancellation);
            var protocol = new TlsClientProtocol(new NetworkStream(socket));
            var stream = new BlockingStream(socket, () => protocol.Stream);
            await stream.RunAsync(() => protocol.Connect(this), cancellation);
            return stream;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public override TlsAuthentication GetAuthentication() => this;

    public void NotifyServerCertificate(TlsServerCertificate serverCertificate)
    {
        var chain = serverCertificate.Certificate;
        using var shown =
            chain.IsEmpty ? null : X509CertificateLoader.LoadCertificate(chain.GetCertificateAt(0).GetEncoded());
        if (!Credentials.IsCoordinators(credentials.Authority, shown))
        {
            onStranger();
            throw new TlsFatalAlert(AlertDescription.bad_certificate);
        }
    }

    public TlsCredentials GetClientCredentials(Org.BouncyCastle.Tls.CertificateRequest certificateRequest)
    {
        var (encoded, key) = Read(credentials.Identity);
        var own = Crypto.CreateCertificate(encoded);
        var chain = TlsUtilities.IsTlsV13(m_context)
            ? new Certificate(certificateRequest.GetCertificateRequestContext(), [new CertificateEntry(own, null)])
            : new Certificate([own]);
        var signature = new SignatureAndHashAlgorithm(HashAlgorithm.sha256, SignatureAlgorithm.ecdsa);
        return new BcDefaultTlsCredentialedSigner(
            new TlsCryptoParameters(m_context), (BcTlsCrypto)Crypto, key, chain, signature);
    }
}
