using System.Security.AccessControl;
using System.Security.Principal;
using System.Text;

namespace Bspsa.Storage;

/// <summary>A file that only its owner can read, and that appears whole or not at all.</summary>
internal static class PrivateFile
{
    public static void Write(string path, string text, bool replace)
    {
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            using (var file = Create(draft))
            {
                file.Write(Encoding.UTF8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }

            Move(draft, path, replace);
        }
        catch (IOException) when (!replace && File.Exists(path))
        {
            // Another process was first, and its text stands.
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static FileStream Create(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new FileStream(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            });
        }

        // By default, it would be as open as its folder.
        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(
            new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(
            FileMode.CreateNew, FileSystemRights.Write, FileShare.None, bufferSize: 4096, FileOptions.None, security);
    }

    /// <summary>Windows replaces no file while another process reads it.</summary>
    private static void Move(string draft, string path, bool replace)
    {
        const int MostAttempts = 50;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, path, replace);
                return;
            }
            catch (UnauthorizedAccessException) when (OperatingSystem.IsWindows() && attempt < MostAttempts)
            {
                Thread.Sleep(20);
            }
        }
    }
}
