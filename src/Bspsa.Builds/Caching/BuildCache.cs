using System.Security.Cryptography;
using System.Text;
using Bspsa.Core;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Builds.Caching;

/// <summary>
/// A folder of sources, networks, builds and git copies, each named by a hash, which any number of processes may
/// share. Past its size, the entries that were used longest ago go, but never one that is held.
/// </summary>
internal sealed class BuildCache(string folder, long mostBytes)
{
    public const string FolderVariable = "BSPSA_CACHE";
    public const string SizeVariable = "BSPSA_CACHE_GB";

    private const double DefaultGigabytes = 5;
    private const int WindowsSharingViolation = 32;
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;

    private static readonly TimeSpan BetweenLockAttempts = TimeSpan.FromMilliseconds(100);

    public string Folder => folder;

    private string Entries => Path.Combine(folder, "entries");

    public static BuildCache OfThisUser()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        static string Special(Environment.SpecialFolder which) =>
            Environment.GetFolderPath(which, Environment.SpecialFolderOption.DoNotVerify);
        var caches = OperatingSystem.IsWindows()
            ? Special(Environment.SpecialFolder.LocalApplicationData)
            : Variable("XDG_CACHE_HOME") ?? Path.Combine(Special(Environment.SpecialFolder.UserProfile), ".cache");
        var gigabytes = DefaultGigabytes;
        if (Variable(SizeVariable) is { } size && !(TryParse(size, out gigabytes) && gigabytes >= 0))
        {
            throw new InputException($"{SizeVariable} must be a number of gigabytes, such as 5, not '{size}'");
        }

        return new BuildCache(
            Path.GetFullPath(Variable(FolderVariable) ?? Path.Combine(caches, "bspsa")), (long)(gigabytes * 1e9));
    }

    public static string Hash(params string[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    public static bool IsHash(string text) =>
        text.Length == 2 * SHA256.HashSizeInBytes && text.All(char.IsAsciiHexDigitLower);

    /// <summary>An entry's folder. A hash may come from another machine, so nothing else may name one.</summary>
    public string PathOf(string hash) =>
        IsHash(hash) ? Path.Combine(Entries, hash) : throw new InputException("a file was named by no hash");

    /// <summary>Keeps the entries, made yet or not, until it is disposed of or this process ends.</summary>
    public IDisposable Hold(params IEnumerable<string> hashes) => new Holding(
    [
        .. hashes.Where(IsHash).Select(hash =>
        {
            var held = Await(hash, "held", FileShare.ReadWrite, CancellationToken.None);
            File.SetLastWriteTimeUtc(held.SafeFileHandle, DateTime.UtcNow);
            return held;
        }),
    ]);

    /// <summary>Waits until nobody else is making the entry.</summary>
    public IDisposable TakeTurn(string hash, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Entries);
        return Await(hash, "turn", FileShare.None, cancellation);
    }

    /// <summary>Null if somebody else has it.</summary>
    public IDisposable? TryTakeTurn(string hash) => TryLock(hash, "turn", FileShare.None);

    public void Trim()
    {
        if (!Directory.Exists(Entries))
        {
            return;
        }

        var byAge = Directory.GetDirectories(Entries).Select(entry => Path.GetFileName(entry)).Where(IsHash)
            .OrderBy(hash => File.GetLastWriteTimeUtc(LockPath(hash, "held")))
            .Select(hash => (Hash: hash, Bytes: Folders.Size(PathOf(hash)))).ToList();
        var excess = byAge.Sum(entry => entry.Bytes) - mostBytes;
        foreach (var (hash, bytes) in byAge)
        {
            if (excess <= 0)
            {
                break;
            }

            using var unused = TryLock(hash, "held", FileShare.None);
            if (unused is not null)
            {
                Delete(PathOf(hash));
                excess -= bytes;
            }
        }
    }

    private static void Delete(string entry)
    {
        if (!Directory.Exists(entry))
        {
            return;
        }

        // Its files first, which mark it as whole, in case we die in between.
        foreach (var file in Directory.GetFiles(entry))
        {
            File.Delete(file);
        }

        Folders.Delete(entry);
    }

    private string LockPath(string hash, string kind) => Path.Combine(folder, "locks", $"{hash}.{kind}");

    private FileStream Await(string hash, string kind, FileShare share, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryLock(hash, kind, share) is { } taken)
            {
                return taken;
            }

            Task.Delay(BetweenLockAttempts, cancellation).GetAwaiter().GetResult();
        }
    }

    private FileStream? TryLock(string hash, string kind, FileShare share)
    {
        var path = LockPath(Path.GetFileName(PathOf(hash)), kind);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            // .NET takes no shared lock on a file that is open only for writing.
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share);
        }
        catch (IOException refusal) when (IsSharingViolation(refusal))
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot use the build cache {folder}: {failure.Message} Name another folder in {FolderVariable}.");
        }
    }

    private static bool IsSharingViolation(IOException failure)
    {
        var code = failure.HResult & 0xFFFF;
        if (OperatingSystem.IsWindows())
        {
            return code == WindowsSharingViolation;
        }

        return code == (OperatingSystem.IsLinux() ? LinuxWouldBlock : MacWouldBlock);
    }

    private sealed class Holding(FileStream[] locks) : IDisposable
    {
        public void Dispose()
        {
            foreach (var held in locks)
            {
                held.Dispose();
            }
        }
    }
}
