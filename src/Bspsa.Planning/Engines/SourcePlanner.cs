using System.Text;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Turns a repository and a ref into a recipe, and a recipe into an engine. Its calls block.</summary>
internal static class SourcePlanner
{
    private const string DefaultRef = "HEAD";
    private const long BenchOff = -1;
    private const int LongestSubject = 200;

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
        using var repository = Open(settings, cancellation);
        return Resolve(repository, settings).Commit;
    }

    public static string Label(string commit) => commit[..8];

    /// <summary>The recipe, with whatever the settings say of how to build.</summary>
    public static RecipeSpec ReadRecipe(GivenSettings settings, RecipeSpec recipe)
    {
        recipe.Command = settings.Text(Keys.Build) ?? recipe.Command;
        recipe.Binary = settings.Text(Keys.Binary) ?? recipe.Binary;
        recipe.TimeoutSeconds = settings.Number(Keys.BuildTimeout, 0.01, 86_400) ?? recipe.TimeoutSeconds;
        recipe.Arguments.Add(settings.All(Keys.EngineArg).Select(given => given.Text));
        return recipe;
    }

    /// <summary>A ref that <paramref name="stored"/> has resolved is not resolved again.</summary>
    public static PendingBuild Prepare(
        GivenSettings settings, SourceSpec? stored, ICollection<string> notes, CancellationToken cancellation)
    {
        var source = new SourceSpec
        {
            Repo = Location(settings),
            Ref = Ref(settings),
            NetworkPath = settings.Path(Keys.Network) ?? "",
            Recipe = ReadRecipe(settings, new RecipeSpec { TimeoutSeconds = Recipe.DefaultTimeout.TotalSeconds }),
        };
        var givenBench = settings.Read(Keys.Bench, "must be a node count, or off", given =>
            GivenSettings.ParseSwitch(given.Text) == false ? BenchOff : Bench.Number(given.Text));
        // A build takes minutes, and should not come before the news of a typing mistake.
        settings.ThrowIfAnyProblem();

        var (cache, recipe) = (BuildCache.OfThisUser(), source.Recipe);
        using var repository = Open(settings, cancellation);
        var packer = new SourcePacker(cache, cancellation);
        if (stored is not null && (stored.Repo, stored.Ref) == (source.Repo, source.Ref))
        {
            (source.Commit, source.Subject, recipe.Source, recipe.Compiler) =
                (stored.Commit, stored.Subject, stored.Recipe.Source, stored.Recipe.Compiler);
            SayIfMoved(repository, source, settings.OnStep);
        }
        else
        {
            source.MergeFrom(Resolve(repository, settings));
            recipe.Source = new Blobs(cache).Add(tar => packer.Pack(repository, source.Commit, tar), cancellation);
            recipe.Compiler = Makefile.PreferredCompiler(new Blobs(cache).PathOf(recipe.Source), repository.Subfolder);
        }

        (recipe.Label, recipe.Folder) = (Label(source.Commit), repository.Subfolder);
        if (repository.HasUncommittedChanges)
        {
            notes.Add($"the repository has uncommitted changes, which are left out: {recipe.Label} is built as it is");
        }

        recipe.Network = source.NetworkPath == "" ? "" : AddNetwork(source.NetworkPath, cache, cancellation);
        var isKnown = source.Commit == stored?.Commit && givenBench is null
            && recipe.ToRecipe().Hash == stored.Recipe.ToRecipe().Hash;
        recipe.Bench = isKnown ? stored!.Recipe.Bench : 0;
        var runsBench = !isKnown && givenBench != BenchOff;
        var promised = runsBench ? givenBench ?? Bench.Promised(repository.Message(source.Commit)) : null;
        if (promised is not null && givenBench is null)
        {
            settings.OnStep(
                $"the message of {new Side(recipe.Label, settings.IsBase)} says that its bench counts {promised}");
        }

        return new PendingBuild(source, settings, runsBench, promised, packer.Omissions);
    }

    /// <summary>Builds it if need be, from the repository if the cache has lost the source.</summary>
    public static ProgramSpec Restore(
        SourceSpec source, Action<string> onStep, CancellationToken cancellation, bool isBase = false)
    {
        var (cache, recipe) = (BuildCache.OfThisUser(), source.Recipe);
        using var held = cache.Hold(recipe.ToRecipe().Entries);
        var blobs = new Blobs(cache);
        if (!blobs.Has(recipe.Source))
        {
            using var repository = new GitRepository(source.Repo, cache, cancellation);
            var (packer, commit) = (new SourcePacker(cache, cancellation), repository.Resolve(source.Commit));
            if (blobs.Add(tar => packer.Pack(repository, commit, tar), cancellation) != recipe.Source)
            {
                throw new InputException($"{recipe.Label} no longer has the files that it had; check its submodules");
            }
        }

        if (recipe.Network != "" && !blobs.Has(recipe.Network)
            && AddNetwork(source.NetworkPath, cache, cancellation) != recipe.Network)
        {
            throw new InputException($"the network {source.NetworkPath} has changed; put the one that it was back");
        }

        var program = BuiltEngine.Of(recipe, cache, onStep, cancellation, isBase);
        program.Source = source;
        return program;
    }

    public static string AddNetwork(string path, BuildCache cache, CancellationToken cancellation)
    {
        var (blobs, hash) = (new Blobs(cache), ProgramLocator.Digest(path, "the network"));
        using var network = File.OpenRead(path);
        return blobs.Has(hash) ? hash : blobs.Add(network.CopyTo, cancellation);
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

    private static GitRepository Open(GivenSettings settings, CancellationToken cancellation) => Blaming(
        () => settings.One(Keys.Repo),
        () => new GitRepository(Location(settings), BuildCache.OfThisUser(), cancellation));

    /// <summary>Once for a request, since the branch may move while it waits for its build.</summary>
    private static SourceSpec Resolve(GitRepository repository, GivenSettings settings)
    {
        var (request, source) = (settings.Request, new SourceSpec { Repo = Location(settings), Ref = Ref(settings) });
        var known = settings.IsBase ? request.BaseSource : request.Source;
        source.Commit = Blaming(
            () => settings.One(repository.IsUnreached ? Keys.Repo : Keys.Ref),
            () => repository.Resolve(
                (known?.Repo, known?.Ref) == (source.Repo, source.Ref) ? known!.Commit : source.Ref));
        var subject = repository.Message(source.Commit).TrimStart().Split('\n')[0];
        source.Subject =
            string.Concat(subject.EnumerateRunes().Where(rune => !Rune.IsControl(rune)).Take(LongestSubject));
        return settings.IsBase ? request.BaseSource = source : request.Source = source;
    }

    private static T Blaming<T>(Func<Given?> culprit, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException mistake) when (culprit() is { } given)
        {
            throw new InputException($"{given.Where}: {mistake.Message}");
        }
    }
}
