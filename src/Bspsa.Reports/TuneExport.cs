using System.Text.Json;
using Bspsa.Core;
using Bspsa.Formats.Exports;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports.Documents;
using Bspsa.Reports.Improving;
using Bspsa.Storage;
using Bspsa.Tunes;

namespace Bspsa.Reports;

/// <summary>A tune's values, or the pairs that it played, as text in a named format.</summary>
internal static class TuneExport
{
    private const string ValuesAsJson = "json";
    private const string Pairs = "pairs";
    private const string Patch = "patch";

    /// <summary>The formats that hold the tuned values.</summary>
    public static IReadOnlyList<string> ValueFormats { get; } = [.. ExportFormats.Names, ValuesAsJson];

    public static IReadOnlyList<string> Formats { get; } = [.. ValueFormats, Patch, Pairs];

    /// <summary>What the format has had to change, or null.</summary>
    public static string? Note(TuneCatalogue catalogue, string name, string format) =>
        ExportFormats.TryParse(format, out var known) && known == ExportFormat.WeatherFactory
            ? Note(catalogue.Status(name), format)
            : null;

    public static string? Note(TuneStatus status, string format) =>
        status.Findings is not null && ExportFormats.TryParse(format, out var known)
            ? ParameterExport.Note(known, status.Exported)
            : null;

    /// <summary>The text in pieces, since a million pairs do not fit in one.</summary>
    public static IEnumerable<string> Write(TuneCatalogue catalogue, string name, string format, bool wantsBestGuess)
    {
        if (format.Equals(Pairs, StringComparison.OrdinalIgnoreCase))
        {
            return PairLines(catalogue.Find(name));
        }

        var status = catalogue.Status(name);
        if (format.Equals(Patch, StringComparison.OrdinalIgnoreCase)
            && status.Spec.Improve is not null
            && catalogue.Job(status.Spec.Name) is { Test.Status: not null } job)
        {
            return [TunePatch.Of(job.Tune.AtBestGuess(), new JobCommit(job))];
        }

        return [Values(wantsBestGuess ? status.AtBestGuess() : status, format)];
    }

    public static string Values(TuneStatus status, string format)
    {
        if (status.Findings is null)
        {
            throw new InputException(
                $"'{status.Spec.Name}' is a {status.Spec.MethodName}, so it has no tuned values; "
                + "only its pairs can be exported");
        }

        var tuned = status.Exported;
        return format.ToLowerInvariant() switch
        {
            ValuesAsJson => JsonSerializer.Serialize(
                tuned.ToDictionary(one => one.Parameter.Name, one => Json.Value(one.Shipped, one.Choices)),
                Json.Readable) + "\n",
            Patch => TunePatch.Of(status),
            _ when ExportFormats.TryParse(format, out var known) => ParameterExport.Write(known, tuned),
            _ => throw new InputException(
                "there is no export format "
                + $"'{format}'{GivenSettings.Suggest(format, Formats, $"use one of {string.Join(", ", Formats)}")}"),
        };
    }

    private static IEnumerable<string> PairLines(StoredTune tune)
    {
        var keys = tune.ReadCreation()?.Spec.Parameters
            .Select(parameter => JsonSerializer.Serialize(parameter.Name, Json.Readable)).ToArray() ?? [];
        string Side(Values values) =>
            string.Join(", ", keys.Zip(values.ToArray(), (key, value) => $"{key}: {value + 0.0:R}"));
        return tune.ReadPairs().Select((pair, index) =>
            $"{{\"k\": {index + 1}, \"ticket\": {pair.Ticket}, \"plus\": {{{Side(pair.Plus)}}}, \"minus\": "
            + $"{{{Side(pair.Minus)}}}, \"w\": {pair.W + 0.0:R}"
            + (pair.Worker == "" ? "" : $", \"worker\": {JsonSerializer.Serialize(pair.Worker, Json.Readable)}")
            + "}\n");
    }
}
