namespace Bspsa.Storage;

/// <summary>
/// Small private texts that belong to a store: its secrets, and where its coordinators are. PostgreSQL keeps them in a
/// table, so that all its coordinators share them. A data folder keeps them in files that only their owner can read.
/// </summary>
internal sealed class Notes(Database database)
{
    private readonly string? _folder = database is SqliteDatabase
        ? Path.Combine(Path.GetDirectoryName(database.Location)!, "private")
        : null;

    public string? Read(string name)
    {
        if (_folder is null)
        {
            return database.Query("SELECT value FROM bspsa_notes WHERE name = @p0", row => row.GetString(0), name)
                .SingleOrDefault();
        }

        var path = Path.Combine(_folder, name);
        return File.Exists(path) ? File.ReadAllText(path).Trim() : null;
    }

    /// <summary>The texts of all whose names have the prefix. One with an extension is still being written.</summary>
    public IReadOnlyList<string> ReadAll(string prefix)
    {
        if (_folder is null)
        {
            return database.Query(
                "SELECT value FROM bspsa_notes WHERE starts_with(name, @p0)", row => row.GetString(0), prefix);
        }

        if (!Directory.Exists(_folder))
        {
            return [];
        }

        var written = Directory.GetFiles(_folder, $"{prefix}*").Where(path => !Path.HasExtension(path));
        return [.. written.Select(File.ReadAllText)];
    }

    /// <summary>If two processes make one at once, both get the same.</summary>
    public string ReadOrCreate(string name, Func<string> create)
    {
        if (Read(name) is null)
        {
            Write(name, create(), replace: false);
        }

        return Read(name) ?? throw new StoreException($"{database.Location} did not keep its {name}");
    }

    public void Write(string name, string value, bool replace = true)
    {
        if (_folder is null)
        {
            var onConflict = replace ? "UPDATE SET value = @p1" : "NOTHING";
            database.Query(
                $"INSERT INTO bspsa_notes VALUES (@p0, @p1) ON CONFLICT (name) DO {onConflict}",
                _ => true,
                name,
                value);
            return;
        }

        if (!Directory.Exists(_folder))
        {
            Directory.CreateDirectory(_folder);
            GitIgnore.Write(Path.GetDirectoryName(_folder)!);
        }

        PrivateFile.Write(Path.Combine(_folder, name), value, replace);
    }
}
