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
    private const int FingerprintBytes = 16;
    private const int MadeUpNameLength = 8;

    private readonly ConcurrentDictionary<string, CancellationTokenSource> _revocations = [];
    private volatile Dictionary<string, InviteRecord> _known = [];

    public static string FingerprintOf(X509Certificate2 certificate) =>
        Convert.ToHexStringLower(certificate.GetCertHash(HashAlgorithmName.SHA256), 0, FingerprintBytes);

    /// <summary>From the oldest. The other calls go by what this one last read.</summary>
    public IReadOnlyList<InviteRecord> Read()
    {
        var all = notes.ReadAll(Prefix).Select(text => JsonSerializer.Deserialize<InviteRecord>(text)!).ToList();
        _known = all.ToDictionary(invite => invite.Fingerprint);
        foreach (var revoked in all.Where(invite => invite.IsRevoked))
        {
            Revocation(revoked).Cancel();
        }

        return [.. all.OrderBy(invite => invite.Made)];
    }

    public void Write(InviteRecord invite) =>
        notes.Write(Prefix + invite.Fingerprint, JsonSerializer.Serialize(invite));

    /// <summary>
    /// Null for a coordinator. Version 0.1 kept no record of its invites, so one gets its name when it is first seen.
    /// </summary>
    public InviteRecord? Of(X509Certificate2 certificate)
    {
        if (certificate.Subject == Credentials.CoordinatorSubject)
        {
            return null;
        }

        var fingerprint = FingerprintOf(certificate);
        if (_known.TryGetValue(fingerprint, out var known))
        {
            return known;
        }

        var firstSeen = new InviteRecord(fingerprint[..MadeUpNameLength], fingerprint, DateTime.UtcNow);
        var text = notes.ReadOrCreate(Prefix + fingerprint, () => JsonSerializer.Serialize(firstSeen));
        return JsonSerializer.Deserialize<InviteRecord>(text);
    }

    /// <summary>It is cancelled once a reading finds the invite revoked.</summary>
    public CancellationTokenSource Revocation(InviteRecord invite) =>
        _revocations.GetOrAdd(invite.Fingerprint, _ => new());
}
