using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Bspsa.Storage;

namespace Bspsa.Cluster.Security;

/// <summary>What a store knows of one invite. An administrator's has a token of its own.</summary>
internal sealed record InviteRecord(
    string Name, string Fingerprint, DateTime Made, string? TokenHash = null, bool IsRevoked = false);

/// <summary>A store's invites, by their certificates. Its calls block.</summary>
internal sealed class Invites(Notes notes)
{
    private const string Prefix = "invite-";

    private readonly ConcurrentDictionary<string, CancellationTokenSource> _revocations = [];
    private volatile Dictionary<string, InviteRecord> _known = [];

    public static string FingerprintOf(X509Certificate2 certificate) =>
        Convert.ToHexStringLower(certificate.GetCertHash(HashAlgorithmName.SHA256), 0, 16);

    /// <summary>From the oldest. The other calls go by what this one last read.</summary>
    public IReadOnlyList<InviteRecord> Read()
    {
        var all = notes.ReadAll(Prefix).Select(text => JsonSerializer.Deserialize<InviteRecord>(text)!).ToList();
        _known = all.ToDictionary(invite => invite.Fingerprint);
        all.FindAll(invite => invite.IsRevoked).ForEach(invite => Revocation(invite).Cancel());
        return [.. all.OrderBy(invite => invite.Made)];
    }

    public void Write(InviteRecord invite) =>
        notes.Write(Prefix + invite.Fingerprint, JsonSerializer.Serialize(invite));

    /// <summary>
    /// Null for a coordinator. Version 0.1 kept no record of its invites, so one gets its name when it is first seen.
    /// </summary>
    public InviteRecord? Of(X509Certificate2 certificate)
    {
        var fingerprint = FingerprintOf(certificate);
        return certificate.Subject == Credentials.CoordinatorSubject ? null
            : _known.GetValueOrDefault(fingerprint) ?? JsonSerializer.Deserialize<InviteRecord>(notes.ReadOrCreate(
                Prefix + fingerprint,
                () => JsonSerializer.Serialize(new InviteRecord(fingerprint[..8], fingerprint, DateTime.UtcNow))));
    }

    /// <summary>It is cancelled once a reading finds the invite revoked.</summary>
    public CancellationTokenSource Revocation(InviteRecord invite) =>
        _revocations.GetOrAdd(invite.Fingerprint, _ => new());
}
