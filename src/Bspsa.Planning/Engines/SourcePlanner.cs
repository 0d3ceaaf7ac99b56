using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Turns a repository and a ref into a built engine whose bench has been checked. Its calls block.</summary>
internal static class SourcePlanner
{
    private const string DefaultRef = "HEAD";
    private const long BenchOff = -1;

    /// <summary>A URL, or a full path.</summary>
    public static string Location(GivenSettings settings)
    {
        var given = settings.One(Keys.Repo)!;
        return GitRepository.IsUrl(given.Text) && !given.Text.Any(char.IsControl)
            ? given.Text
            : Path.TrimEndingDirectorySeparator(UserPath.Resolve(given.Text, given.Directory));
    }

    public static string Ref(GivenSettings settings) => settings.Text(Keys.Ref) ?? DefaultRef;

    /// <summary>What the ref names now.</summary>
    public static string Commit(GivenSettings settings, CancellationToken cancellation)
    {
        using var repository = new GitRepository(Location(settings), BuildCache.OfThisUser(), cancellation);
        return repository.Resolve(Ref(settings));
    }

    public static string Label(string commit) => commit[..8];

    /// <summary>A ref that <paramref name="stored"/> has resolved is not resolved again.</summary>
    public static ProgramSpec Read(
        GivenSettings settings, SourceSpec? stored, ICollection<string> notes, CancellationToken cancellation)
    {
        var source = new SourceSpec
        {
            Repo = Location(settings),
            Ref = Ref(settings),
            NetworkPath = settings.Path(Keys.Network) ?? "",
            Recipe = new RecipeSpec
            {
                Command = settings.Text(Keys.Build) ?? "",
                Binary = settings.Text(Keys.Binary) ?? "",
                TimeoutSeconds = settings.Number(Keys.BuildTimeout, 0.01, 86_400) ?? Recipe.DefaultTimeout.TotalSeconds,
                Arguments = { settings.All(Keys.EngineArg).Select(given => given.Text) },
            },
        };
        var givenBench = settings.Read(Keys.Bench, "must be a node count, or off", given =>
            GivenSettings.ParseSwitch(given.Text) == false ? BenchOff : Bench.Number(given.Text));
        // A build takes minutes, and should not come before the news of a typing mistake.
        settings.ThrowIfAnyProblem();

        var (cache, recipe) = (BuildCache.OfThisUser(), source.Recipe);
        using var repository = new GitRepository(source.Repo, cache, cancellation);
        if (stored is not null && (stored.Repo, stored.Ref) == (source.Repo, source.Ref))
        {
            (source.Commit, recipe.Source) = (stored.Commit, stored.Recipe.Source);
            SayIfMoved(repository, source, settings.OnStep);
        }
        else
        {
            source.Commit = repository.Resolve(source.Ref);
            recipe.Source = Pack(repository, source.Commit, cache, cancellation);
        }

        (recipe.Label, recipe.Folder) = (Label(source.Commit), repository.Subfolder);
        if (repository.HasUncommittedChanges)
        {
            notes.Add($"the repository has uncommitted changes, which are left out: {recipe.Label} is built as it is");
        }

        recipe.Network = source.NetworkPath == "" ? "" : AddNetwork(source.NetworkPath, cache, cancellation);
        var program = Restore(source, settings.OnStep, cancellation);
        if (source.Commit == stored?.Commit && givenBench is null && program.Digest == stored.Recipe.ToRecipe().Hash)
        {
            recipe.Bench = stored.Recipe.Bench;
        }
        else if (givenBench != BenchOff)
        {
            var promised = givenBench ?? Bench.Promised(repository.Message(source.Commit));
            recipe.Bench = new Builder(cache, settings.OnStep, cancellation)
                .BenchCount(recipe.ToRecipe(), program.ToLaunch(), recipe.Label);
            CheckPromise(recipe, promised, settings, notes);
        }

        return program;
    }

    /// <summary>Builds it if need be, from the repository if the cache has lost the source.</summary>
    public static ProgramSpec Restore(SourceSpec source, Action<string> onStep, CancellationToken cancellation)
    {
        var (cache, recipe) = (BuildCache.OfThisUser(), source.Recipe);
        using var held = cache.Hold(recipe.ToRecipe().Entries);
        var blobs = new Blobs(cache);
        if (!blobs.Has(recipe.Source))
        {
            using var repository = new GitRepository(source.Repo, cache, cancellation);
            if (Pack(repository, repository.Resolve(source.Commit), cache, cancellation) != recipe.Source)
            {
                throw new InputException($"{recipe.Label} no longer has the files that it had; check its submodules");
            }
        }

        if (recipe.Network != "" && !blobs.Has(recipe.Network)
            && AddNetwork(source.NetworkPath, cache, cancellation) != recipe.Network)
        {
            throw new InputException($"the network {source.NetworkPath} has changed; put the one that it was back");
        }

        var program = BuiltEngine.Of(recipe, cache, onStep, cancellation);
        program.Source = source;
        return program;
    }

    private static void SayIfMoved(GitRepository repository, SourceSpec source, Action<string> say)
    {
        try
        {
            if (repository.Find(source.Ref) is { } now && now != source.Commit)
            {
                say($"note: {source.Ref} has moved to {Label(now)}, and this stays on {Label(source.Commit)}; "
                    + "for the new commit, give a new --name");
            }
        }
        catch (InputException)
        {
            // Resuming needs no network.
        }
    }

    private static void CheckPromise(
        RecipeSpec recipe, long? promised, GivenSettings settings, ICollection<string> notes)
    {
        if (promised is not null && promised != recipe.Bench)
        {
            var counted = recipe.Bench == 0 ? "gives no node count" : $"counts {recipe.Bench} nodes";
            var (side, flag) = settings.IsBase ? ("the base ", TestKeys.BaseBench.Flag) : ("", Keys.Bench.Flag);
            var where = settings.One(Keys.Bench)?.Where ?? "its commit message";
            throw new InputException(
                $"the bench of {side}{recipe.Label} {counted}, and {where} says {promised}. Correct that, or check the "
                + $"network; {flag} N or {flag} off overrides the message");
        }

        if (recipe.Bench == 0)
        {
            notes.Add($"{recipe.Label} has no bench, so machines' builds are compared only by a short search");
        }
    }

    private static string Pack(GitRepository repository, string commit, BuildCache cache, CancellationToken stop) =>
        new Blobs(cache).Add(tar => new SourcePacker(cache, stop).Pack(repository, commit, tar), stop);

    private static string AddNetwork(string path, BuildCache cache, CancellationToken cancellation)
    {
        var (blobs, hash) = (new Blobs(cache), ProgramLocator.Digest(path, "the network"));
        using var network = File.OpenRead(path);
        return blobs.Has(hash) ? hash : blobs.Add(network.CopyTo, cancellation);
    }
}
