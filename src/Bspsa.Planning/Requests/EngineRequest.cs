using Bspsa.Builds.Building;
using Bspsa.Builds.Git;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>Where one side's engine comes from.</summary>
internal abstract record EngineRequest
{
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Its text is a full path.</summary>
    public Given? Network { get; init; }

    /// <summary>It is a test's base, whose flags begin with <c>--base-</c>.</summary>
    public bool IsBase { get; init; }

    /// <summary>Null if the settings name none.</summary>
    public static EngineRequest? Read(GivenSettings settings) => Read(settings, EngineKeys.Own);

    public static EngineRequest? Read(GivenSettings settings, EngineKeys keys)
    {
        EngineRequest engine;
        if (settings.One(keys.Engine) is { } path)
        {
            settings.Refuse(keys.Building, $"is for an engine that bspsa builds; give --repo in place of {path.Where}");
            engine = new BinaryRequest(path);
        }
        else if (settings.Has(keys.Repo))
        {
            engine = SourceRequest.ReadSource(settings, keys);
        }
        else
        {
            return null;
        }

        return engine with
        {
            Arguments = [.. settings.All(Keys.EngineArg).Select(given => given.Text)],
            Network = ReadNetwork(settings, keys.Network),
            IsBase = keys.IsBase,
        };
    }

    public static Given? ReadNetwork(GivenSettings settings, Setting setting) =>
        settings.Path(setting) is { } path ? settings.One(setting)! with { Text = path } : null;
}

/// <summary>A program that the user has built.</summary>
internal sealed record BinaryRequest(Given Path) : EngineRequest;

/// <summary>The engine of a stored tune, as it is now.</summary>
internal sealed record StoredEngineRequest(ProgramSpec Program) : EngineRequest;

/// <summary>A commit for us to build.</summary>
/// <param name="Repo">Its text is a URL or a full path.</param>
/// <param name="Ref">Null for the repository's HEAD.</param>
/// <param name="Build">How to build it.</param>
/// <param name="Bench">What its bench must count.</param>
internal sealed record SourceRequest(Given Repo, Given? Ref, BuildRequest Build, BenchRequest Bench) : EngineRequest
{
    public string RefName => ForkOf is null ? Ref?.Text ?? "HEAD" : "merge-base";

    /// <summary>For a test's default base, which is where this ref left the main branch.</summary>
    public string? ForkOf { get; init; }

    /// <summary>What the ref named when the request was made, since a branch may move while it waits.</summary>
    public string? Commit { get; init; }

    /// <summary>Its fetch can take minutes, so it should not come before the news of a typing mistake.</summary>
    public bool IsRemote => GitRepository.IsUrl(Repo.Text);

    public static SourceRequest ReadSource(GivenSettings settings, EngineKeys keys)
    {
        var repo = settings.One(keys.Repo)!;
        return new SourceRequest(
            repo with { Text = Location(repo) },
            settings.One(keys.Ref),
            BuildRequest.Read(settings, keys),
            BenchRequest.Read(settings, keys.Bench));
    }

    public static string Location(Given repo) => GitRepository.IsUrl(repo.Text) && !repo.Text.Any(char.IsControl)
        ? repo.Text
        : System.IO.Path.TrimEndingDirectorySeparator(UserPath.Resolve(repo.Text, repo.Directory));

    public bool Names(SourceSpec source) => source.Repo == Repo.Text && source.Ref == RefName;
}

/// <summary>How to build a source. What is null is left to the source's own files, or stays as it was.</summary>
internal sealed record BuildRequest(string? Command, string? Binary, double? TimeoutSeconds)
{
    private const double ShortestSeconds = 0.01;
    private const double LongestSeconds = 86_400;

    public IReadOnlyList<string> Defines { get; private init; } = [];

    public static BuildRequest Read(GivenSettings settings, EngineKeys keys)
    {
        var defines = settings.All(keys.Define);
        foreach (var odd in defines.Where(define => !Builds.Building.Defines.IsPlain(define.Text)))
        {
            settings.Complain(odd, $"must be NAME or NAME=VALUE, in letters and digits, not '{odd.Text}'");
        }

        var timeout = settings.Number(keys.BuildTimeout, ShortestSeconds, LongestSeconds);
        return new BuildRequest(settings.Text(keys.Build), settings.Text(keys.Binary), timeout)
        {
            Defines = [.. defines.Select(define => define.Text)],
        };
    }
}

/// <summary>With neither a count nor <c>IsOff</c>, the commit's message decides.</summary>
internal sealed record BenchRequest(long? Count = null, bool IsOff = false, string Where = "its commit message")
{
    public bool IsGiven => Count is not null || IsOff;

    public static BenchRequest Read(GivenSettings settings, Setting setting) =>
        settings.Read(setting, "must be a node count, or off", Parse) ?? new BenchRequest();

    private static BenchRequest? Parse(Given given)
    {
        if (GivenSettings.ParseSwitch(given.Text) == false)
        {
            return new BenchRequest(IsOff: true);
        }

        return Bench.Number(given.Text) is { } count ? new BenchRequest(count, Where: given.Where) : null;
    }
}
