using System.Text.Json;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Web.Api;

/// <summary>
/// Settings as a request's body: an object with a tune file's keys. A value is a scalar or an array of them; the
/// command line sends objects instead, which also say where the user wrote each one.
/// </summary>
internal static class SettingsBody
{
    public static string Write(GivenSettings settings, IEnumerable<Setting> known) => JsonSerializer.Serialize(
        known.Where(settings.Has).ToDictionary(setting => setting.Name, settings.All), Json.Compact);

    public static GivenSettings Read(string body, IReadOnlyList<Setting> known)
    {
        var settings = new GivenSettings();
        try
        {
            using var document = JsonDocument.Parse(body.Trim().Length == 0 ? "{}" : body);
            foreach (var property in document.RootElement.EnumerateObject())
            {
                JsonElement[] values = property.Value.ValueKind == JsonValueKind.Array
                    ? [.. property.Value.EnumerateArray()]
                    : [property.Value];
                if (known.FirstOrDefault(setting => setting.Name == property.Name) is { } setting)
                {
                    settings.Add(setting, values.Select(value => ReadValue(property.Name, value)));
                }
                else
                {
                    var names = known.Select(other => other.Name).ToList();
                    var otherwise = names.Count == 0 ? "this takes none" : $"this takes {string.Join(", ", names)}";
                    var advice = GivenSettings.Suggest(property.Name, names, otherwise);
                    settings.Complain($"there is no setting '{property.Name}'{advice}");
                }
            }
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            throw new InputException(
                "the body must be a JSON object of settings, such as {\"pairs\": 5000}, with text, "
                + "numbers or arrays of them");
        }

        settings.ThrowIfAnyProblem();
        return settings;
    }

    private static Given ReadValue(string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => new Given(value.GetString()!, key, Environment.CurrentDirectory),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False =>
            new Given(value.GetRawText(), key, Environment.CurrentDirectory),

        // The folder is the client's, which need not exist here.
        _ when value.Deserialize<Given>(Json.Compact) is { Text: not null, Where: not null } given =>
            Directory.Exists(given.Directory) ? given : given with { Directory = Environment.CurrentDirectory },
        _ => throw new JsonException(),
    };
}
