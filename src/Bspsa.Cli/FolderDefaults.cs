using Bspsa.Cli.Display;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli;

/// <summary>The current folder's <c>.bspsa.conf</c>, which has the keys that no flag or tune file gives.</summary>
internal static class FolderDefaults
{
    private const string FileName = ".bspsa.conf";

    /// <summary>It may come with a stranger's repository, so no key of it names a server or a webhook.</summary>
    private static readonly Setting[] Known = [.. Keys.All.Union(TestKeys.All).Except([Keys.Name])];

    /// <summary>For a command that plays nothing new, and so takes only the store.</summary>
    public static void AddStore(GivenSettings settings) => Add(settings, Read(), Keys.Store);

    /// <summary>Adds those that the command takes, and that make sense beside what was given.</summary>
    public static void AddAll(GivenSettings settings, IEnumerable<Setting> taken)
    {
        if (!taken.Any() || Read() is not { } defaults)
        {
            return;
        }

        Add(settings, defaults, Keys.Store.Intersect(taken));
        if (OnlyResumes(settings))
        {
            return;
        }

        var added = Add(settings, defaults, [.. taken.Except(Senseless(settings))]);
        if (added is not [])
        {
            Terminal.Say($"note: {FileName} gives {string.Join(", ", added.Select(setting => setting.Name))}");
        }
    }

    private static GivenSettings? Read()
    {
        var defaults = File.Exists(FileName) ? GivenSettings.FromFile(FileName, Known) : null;
        defaults?.ThrowIfAnyProblem();
        return defaults;
    }

    private static List<Setting> Add(GivenSettings settings, GivenSettings? defaults, IEnumerable<Setting> taken)
    {
        List<Setting> added = [.. defaults?.Present.Intersect(taken).Where(settings.HasRoomFor) ?? []];
        foreach (var setting in added)
        {
            settings.Add(setting, defaults!.All(setting));
        }

        return added;
    }

    private static Setting[] Senseless(GivenSettings settings)
    {
        Setting[] ofSource = [.. Keys.Building, Keys.Numbers, Keys.Hold, TestKeys.BaseRef];
        if (settings.Has(Keys.Judge))
        {
            return [.. Keys.ForEnginesOnly];
        }

        if (settings.Has(Keys.Engine))
        {
            return ofSource;
        }

        return settings.Has(TestKeys.Base) ? [TestKeys.BaseRef] : [];
    }

    /// <summary>A stored tune that is only named goes on with the settings that it has.</summary>
    private static bool OnlyResumes(GivenSettings settings)
    {
        var defining = Known.Except(Changes.Settings).Except(Keys.OfMachine);
        if (settings.Text(Keys.Name) is not { } name || defining.Any(settings.Has))
        {
            return false;
        }

        using var database = Stores.Find(settings);
        return database is not null && TuneIndex.ReadFamily(database, name).Exists(entry => entry.Name == name);
    }
}
