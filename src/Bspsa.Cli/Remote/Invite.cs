using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Bspsa.Cluster.Security;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Remote;

/// <summary>
/// The one file that another machine needs. Only an administrator's has the API's addresses and token.
/// </summary>
internal sealed record Invite(
    int Format, string[] Coordinators, bool Tls, string Authority, string Identity, string[]? Api, string? Token)
{
    public const int CurrentFormat = 1;

    private const int MaxMegabytes = 1;

    public static readonly Setting Flag = new("invite", "FILE", "A file from `bspsa invite`");

    public static Invite? Read(GivenSettings settings) => settings.Path(Flag) is { } path ? Read(path) : null;

    public static Invite Read(string path)
    {
        try
        {
            if (JsonSerializer.Deserialize<Invite>(TextFile.ReadAll(path, MaxMegabytes), Json.Readable) is
                { Format: CurrentFormat, Coordinators: [_, ..], Authority: not null, Identity: not null } invite)
            {
                // This finds a damaged key now.
                invite.ToCredentials().NeedsManagedTls();
                using var identity = X509Certificate2.CreateFromPem(invite.Identity);
                return Credentials.IsSignedBy(invite.Authority, identity)
                    ? invite
                    : throw new InputException(
                        $"{path}: its certificate is not valid here; check this machine's clock, or make a new invite");
            }
        }
        catch (Exception malformed) when (malformed is JsonException or CryptographicException or ArgumentException)
        {
            // The parser's message could quote the key.
        }

        throw new InputException(
            $"{path} is not an invite that this version can read; make one with `bspsa invite` on the coordinator");
    }

    public Credentials ToCredentials() => new(Authority, Identity);

    /// <summary>Keeps the key and the token out of any message or log.</summary>
    public override string ToString() => nameof(Invite);
}
