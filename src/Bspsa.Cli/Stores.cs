using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli;

/// <summary>Opens the store that the settings name.</summary>
internal static class Stores
{
    private const string DefaultFolder = ".bspsa";

    public static string Folder(GivenSettings settings) => settings.Path(Keys.Data) ?? Path.GetFullPath(DefaultFolder);

    /// <summary>Null if there is none yet. Nothing is created.</summary>
    public static Database? Find(GivenSettings settings) =>
        settings.Text(Keys.Db) is { } connection
            ? PostgresDatabase.Find(connection)
            : SqliteDatabase.Find(Folder(settings));

    /// <summary>It may not exist yet. Nothing is touched until it is used.</summary>
    public static Database Named(GivenSettings settings) => settings.Text(Keys.Db) is { } connection
        ? new PostgresDatabase(connection)
        : new SqliteDatabase(Folder(settings));

    public static Database FindOrCreate(GivenSettings settings) => settings.Text(Keys.Db) is { } connection
        ? PostgresDatabase.FindOrCreate(connection)
        : SqliteDatabase.FindOrCreate(Folder(settings));

    public static Database Require(GivenSettings settings)
    {
        var database = Find(settings);
        settings.ThrowIfAnyProblem();
        return database ?? throw new InputException(settings.Has(Keys.Db)
            ? "that database holds no tunes"
            : $"there are no tunes in {Folder(settings)}; go to the folder where the tune was started, or give --data");
    }
}
