using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Microsoft.AspNetCore.Http;

namespace Bspsa.Web.Api;

/// <summary>A setting, for a form. Those of one <c>Group</c> are alternatives.</summary>
internal sealed record FieldDocument(string Name, string Help, bool IsList, bool IsSwitch, string? Group)
{
    public static FieldDocument Of(Setting setting) =>
        new(setting.Name, setting.Help, setting.IsRepeatable, setting.Placeholder is null, setting.Group);
}

/// <summary>What a stored tune or test was asked for with, less what is its own, to start another from.</summary>
internal sealed record EarlierSettings(string? Name, Dictionary<string, string> Settings)
{
    /// <summary>For the newest of a kind.</summary>
    private const int MostSearched = 200;

    /// <summary>Every setting that a form of this kind can have.</summary>
    public IReadOnlyList<FieldDocument> Fields { get; init; } = [];

    /// <summary>Those of <c>name</c>, or else of the newest of that <c>kind</c>.</summary>
    public static EarlierSettings Of(TuneCatalogue catalogue, IQueryCollection query)
    {
        var action = $"{query["kind"]}" switch
        {
            "test" => TuneAction.Test,
            "improvement" => TuneAction.Improve,
            _ => TuneAction.Submit,
        };
        FieldDocument[] fields = [.. OrderReader.SettingsOf(action).Select(FieldDocument.Of)];
        var names = query.TryGetValue("name", out var named) ? [$"{named}"] : catalogue.Names().Take(MostSearched);
        foreach (var name in names)
        {
            if (Kept(catalogue.Request(name), action, isAgain: named.Count > 0) is { } kept)
            {
                string Shown(Setting setting) => setting == Keys.ParamsText
                    ? "as they were"
                    : string.Join('\n', kept.All(setting).Select(given => GitRepository.Shown(given.Text)));
                return new(name, kept.Present.ToDictionary(setting => setting.Name, Shown)) { Fields = fields };
            }
        }

        return new(null, []) { Fields = fields };
    }

    /// <summary>
    /// Lays the settings over those of the tune that <c>like</c> names. An empty value takes a setting away. With
    /// <c>again</c>, that tune's record comes too, since a ref that is left as it was is to stay on its commit.
    /// </summary>
    public static (GivenSettings Settings, RequestRecord? Commits) Under(
        GivenSettings settings, TuneCatalogue catalogue, IQueryCollection query, TuneAction action)
    {
        if (!query.TryGetValue("like", out var name))
        {
            return (settings, null);
        }

        var request = catalogue.Request($"{name}");
        var isAgain = query.ContainsKey("again");
        var kept = Kept(request, action, isAgain)
            ?? throw new InputException($"'{name}' has no stored settings of this kind; give them all");
        Setting[] emptied = [.. settings.Present.Where(setting => settings.Text(setting) == "")];
        kept.Remove([.. settings.Present]);
        settings.Remove(emptied);
        return (kept.OverriddenBy(settings), isAgain ? request : null);
    }

    private static TuneAction ActionOf(RequestRecord request) => request switch
    {
        { IsTest: true } => TuneAction.Test,
        { IsImprovement: true } => TuneAction.Improve,
        _ => TuneAction.Submit,
    };

    private static GivenSettings? Kept(RequestRecord? request, TuneAction action, bool isAgain)
    {
        if (request is null || action != ActionOf(request))
        {
            return null;
        }

        // So that a mistake names its field, and not a flag of long ago.
        var records = request.Settings.Select(setting => new SettingRecord(setting) { Where = setting.Name });
        var kept = GivenSettings.FromRecords([.. records], OrderReader.SettingsOf(action));
        kept.Remove(Keys.Name, Keys.Seed, Keys.Pgn, Keys.From, Keys.AcceptChangedFiles);
        if (!isAgain)
        {
            // A bench count belongs to one commit.
            kept.Remove([.. new[] { Keys.Bench, TestKeys.BaseBench }.Where(key => kept.Text(key) != "off")]);
        }

        return kept;
    }
}
