using Bspsa.Core;
using Bspsa.Storage;

namespace Bspsa.Actors.Hosting;

/// <summary>A tune's PGN file, if it has one, for any thread to use. Its calls block.</summary>
#pragma warning disable CA1001 // Moving it to no path closes the file.
internal sealed class PgnCopy(Database? database, string name)
#pragma warning restore CA1001
{
    private readonly Lock _gate = new();
    private PgnFile? _file;
    private string _path = "";

    /// <summary>An empty path means no file.</summary>
    /// <exception cref="InputException">The new file is refused. The old one then goes on.</exception>
    public void MoveTo(string path)
    {
        lock (_gate)
        {
            // It may be the same file, which Windows does not open twice.
            _file?.Dispose();
            _file = null;
            _file = Open(path);
            _path = path;
        }
    }

    /// <summary>Returns what went wrong. The file only trails the journal, so it can wait out an outage.</summary>
    public string? CatchUp()
    {
        try
        {
            lock (_gate)
            {
                _file ??= Open(_path);
                _file?.CatchUp();
                return null;
            }
        }
        catch (Exception failure) when (failure is StoreException or InputException)
        {
            return failure is StoreException { IsOutage: true } ? null : failure.Message;
        }
    }

    private PgnFile? Open(string path) =>
        database is null || path == "" ? null : new PgnFile(new StoredTune(database, name), path);
}
