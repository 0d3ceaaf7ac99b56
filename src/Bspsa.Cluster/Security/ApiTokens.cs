using System.Security.Cryptography;
using System.Text;
using Bspsa.Storage;

namespace Bspsa.Cluster.Security;

internal enum Access
{
    None,
    Read,
    Change,
}

/// <summary>The tokens that a store's API takes. Its calls block.</summary>
internal sealed class ApiTokens(Notes notes)
{
    private const string ReadOnlyContext = "read-only";

    /// <summary>It is made on first use.</summary>
    public string Full { get; } = notes.ReadOrCreate("token", New);

    /// <summary>It follows from the full token, which cannot be worked back from it, so it needs no store.</summary>
    public string ReadOnly => Convert.ToHexStringLower(
        HMACSHA256.HashData(Encoding.UTF8.GetBytes(Full), Encoding.UTF8.GetBytes(ReadOnlyContext)));

    public static string New() => RandomNumberGenerator.GetHexString(64, lowercase: true);

    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    /// <summary>Hashes are compared, so the time that it takes tells nothing of a token.</summary>
    public Access AccessOf(string shown) => Hash(shown) switch
    {
        var hash when hash == Hash(Full) => Access.Change,
        var hash when hash == Hash(ReadOnly) => Access.Read,
        var hash => new Invites(notes).Read().Any(invite => invite.TokenHash == hash && !invite.IsRevoked)
            ? Access.Change
            : Access.None,
    };
}
