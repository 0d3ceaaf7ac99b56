using Bspsa.Builds.Applying;
using Bspsa.Builds.Git;
using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// Follows sites from the tune's commit into the source as it is now. A site is followed while the code of its line is
/// as the tune had it, or as the tune's values make it. <c>current</c> gives what has become of a path's file.
/// </summary>
internal sealed class SiteFollower(SitedValues sited, Func<string, SourceFile?> current)
{
    private readonly IReadOnlyDictionary<string, byte[]> _tuned =
        new SiteWriter(sited.Tree, sited.Numbers).Contents(sited.Values);

    private readonly Dictionary<string, Versions?> _versions = [];

    /// <summary>One placement for each number. Twins are written together or not at all.</summary>
    public List<Placement> Place()
    {
        List<Placement> placements = [];
        foreach (var (number, value) in sited.Numbers.Zip(sited.Values))
        {
            var twins = number.Sites.Select(site => Follow(number, site, value)).ToList();
            var reasons = twins.Where(twin => twin.Site is null).Select(twin => twin.Remark).Distinct().ToList();
            placements.Add(reasons is []
                ? twins[0] with { Twins = twins[1..] }
                : Placement.Missed(number.Name, string.Join(", and ", reasons)));
        }

        return placements;
    }

    private static Placement At(SourceFile file, int token, SitedNumber number, string? text)
    {
        var literal = SiteLiterals.Holding(file.Code, token, number.Start);
        var site = new Site(file, token, SiteKind.Number, literal);
        return new Placement(number.Name, site, text ?? file.Text[literal.Start..literal.End], null);
    }

    private Placement Follow(SitedNumber number, NumberSite site, double value)
    {
        if (VersionsOf(site.Path) is not { } versions)
        {
            return Placement.Missed(number.Name, $"{site.Path} has been removed since the tune's commit");
        }

        var old = versions.Old;
        var now = versions.Now;
        var place = old.Numbers(site.Line).IndexOf(SiteLiterals.TokenAt(old.File, site)!.Value);

        // The values may have made another line look as this one did, so the likelier version decides.
        var isWritten = versions.FromTuned.TryGetValue(site.Line, out var writtenLine);
        if (versions.FromOld.TryGetValue(site.Line, out var line) && !(isWritten && versions.HasValues))
        {
            var token = now.Numbers(line)[place];
            return At(now.File, token, number, SiteWriter.Spelling(now.File, token, number, value));
        }

        if (isWritten)
        {
            return At(now.File, now.Numbers(writtenLine)[place], number, text: null);
        }

        var text = old.File.Readable(old.File.Lines.Text(site.Line)).Trim();
        return Placement.Missed(
            number.Name, $"its line has been edited since the tune's commit, where {site} was `{text}`");
    }

    private Versions? VersionsOf(string path)
    {
        if (!_versions.TryGetValue(path, out var versions))
        {
            versions = current(path) is { } file ? Compared(path, new CodeLines(file)) : null;
            _versions[path] = versions;
        }

        return versions;
    }

    private Versions Compared(string path, CodeLines now)
    {
        var old = new CodeLines(sited.Tree.Read(path));
        var tuned = new CodeLines(new SourceFile("", path, _tuned[path]));
        return new Versions(old, now, LineMap.Between(old.Texts, now.Texts), LineMap.Between(tuned.Texts, now.Texts));
    }

    /// <summary>
    /// A file then and now, and where its lines have gone: as they were, and with the values written in.
    /// </summary>
    private sealed record Versions(
        CodeLines Old, CodeLines Now, Dictionary<int, int> FromOld, Dictionary<int, int> FromTuned)
    {
        /// <summary>Whether the file is more like the tuned one, as after an earlier <c>apply</c>.</summary>
        public bool HasValues => FromTuned.Count > FromOld.Count;
    }
}
