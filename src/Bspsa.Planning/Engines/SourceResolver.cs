using System.Text;
using Bspsa.Builds.Applying;
using Bspsa.Builds.Building;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Git;
using Bspsa.Core;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Turns a repository and a ref into a recipe, and puts what that needs into the cache. Blocks.</summary>
internal sealed class SourceResolver(PlanningContext context)
{
    private const int LongestSubject = 200;

    private readonly BuildCache _cache = BuildCache.OfThisUser();

    private Blobs Blobs => new(_cache);

    public static string FindCommit(SourceRequest request, CancellationToken cancellation)
    {
        using var repository = Open(request, cancellation);
        return FindCommit(repository, request);
    }

    /// <summary>A ref that <paramref name="stored"/> has resolved is not resolved again.</summary>
    public ResolvedSource Resolve(SourceRequest request, SourceSpec? stored)
    {
        using var repository = Open(request, context.Cancellation);
        var isStored = stored is not null && request.Names(stored);
        var commit = isStored ? Recall(repository, stored!) : Pack(repository, request);
        var recipe = new RecipeSpec
        {
            Source = commit.Files,
            Network = request.Network is { } network ? AddNetwork(network.Text) : "",
            Folder = repository.Subfolder,
            Command = request.Build.Command ?? "",
            Binary = request.Build.Binary ?? "",
            Defines = { request.Build.Defines },
            TimeoutSeconds = request.Build.TimeoutSeconds ?? Recipe.DefaultTimeout.TotalSeconds,
            Arguments = { request.Arguments },
            Label = Recipes.Label(commit.Hash),
            Compiler = commit.Compiler,
        };
        var isCounted = commit.Hash == stored?.Commit
            && recipe.ToRecipe().Hash == stored.Recipe.ToRecipe().Hash
            && !request.Bench.IsGiven;
        var source = new SourceSpec
        {
            Repo = request.Repo.Text,
            Ref = request.RefName,
            Commit = commit.Hash,
            Subject = commit.Subject,
            NetworkPath = request.Network?.Text ?? "",
            Recipe = isCounted ? new RecipeSpec(recipe) { Bench = stored!.Recipe.Bench } : recipe,
        };
        return Restore(source, request.IsBase) with
        {
            Bench = isCounted || request.Bench.IsOff ? null : PromiseOf(request, repository, commit.Hash),
            Omissions = [.. commit.Omissions, .. request.Network is null ? OmissionOf(commit.Pointers) : []],
            Pointers = commit.Pointers,
            Notes = repository.HasUncommittedChanges
                ? [$"the repository has uncommitted changes, which are left out: {recipe.Label} is built as it is"]
                : [],
        };
    }

    /// <summary>Takes a stored source from its repository again, if the cache has lost it.</summary>
    public ResolvedSource Restore(SourceSpec source, bool isBase)
    {
        var recipe = source.Recipe;
        using var held = Recipes.Hold(recipe);
        if (!Blobs.Has(recipe.Source))
        {
            context.OnBuildStep(recipe.Step(BuildStage.Waiting, isBase));
            using var repository = new GitRepository(source.Repo, _cache, context.Cancellation);
            var packer = new SourcePacker(_cache, context.Cancellation);
            var commit = repository.Resolve(source.Commit);
            var files = Blobs.Add(tar => packer.Pack(repository, commit, tar), context.Cancellation);
            if ((source.Edits is [] ? files : AddEdited(files, source.Edits)) != recipe.Source)
            {
                throw new InputException($"{recipe.Label} no longer has the files that it had; check its submodules");
            }
        }

        if (recipe.Network != "" && !Blobs.Has(recipe.Network) && AddNetwork(source.NetworkPath) != recipe.Network)
        {
            throw new InputException($"the network {source.NetworkPath} has changed; put the one that it was back");
        }

        return new ResolvedSource(source, isBase);
    }

    /// <summary>Returns the hash of a source that is in the cache, with these edits in it.</summary>
    public string AddEdited(string files, IEnumerable<LineEdit> edits)
    {
        var lines = edits.Select(edit => new EditedLine(edit.Path, edit.Number, edit.Text));
        return Blobs.Add(tar => EditedArchive.Write(Blobs.PathOf(files), lines, tar), context.Cancellation);
    }

    /// <summary>Returns its hash.</summary>
    public string AddNetwork(string path)
    {
        var hash = ProgramLocator.Digest(path, "the network");
        using var network = File.OpenRead(path);
        if (LfsPointer.Read(network) is not null)
        {
            throw new InputException($"the network {path} is only a Git LFS pointer; `git lfs pull` fetches the file");
        }

        network.Position = 0;
        return Blobs.Has(hash) ? hash : Blobs.Add(network.CopyTo, context.Cancellation);
    }

    private static GitRepository Open(SourceRequest request, CancellationToken cancellation)
    {
        try
        {
            return new GitRepository(request.Repo.Text, BuildCache.OfThisUser(), cancellation);
        }
        catch (InputException mistake)
        {
            throw Blame(request.Repo, mistake);
        }
    }

    private static string FindCommit(GitRepository repository, SourceRequest request)
    {
        try
        {
            return request is { Commit: null, ForkOf: { } branch }
                ? repository.MergeBase(branch, "say what it is to beat, with --base-ref")
                : repository.Resolve(request.Commit ?? request.RefName);
        }
        catch (InputException mistake)
        {
            throw Blame(repository.IsUnreached ? request.Repo : request.Ref, mistake);
        }
    }

    private static string[] OmissionOf(IReadOnlyList<LfsPointer> pointers) => pointers is []
        ? []
        : [$"Git LFS files are left out: {Remarks.Abridge([.. pointers.Select(one => one.Path)])}; "
            + "if one is the network, give it with --network FILE"];

    private static InputException Blame(Given? culprit, InputException mistake) =>
        culprit is null ? mistake : new InputException($"{culprit.Where}: {mistake.Message}");

    private PackedCommit Pack(GitRepository repository, SourceRequest request)
    {
        var commit = FindCommit(repository, request);
        var firstLine = repository.Message(commit).TrimStart().Split('\n')[0];
        var subject = firstLine.EnumerateRunes().Where(rune => !Rune.IsControl(rune)).Take(LongestSubject);
        var packer = new SourcePacker(_cache, context.Cancellation);
        var files = Blobs.Add(tar => packer.Pack(repository, commit, tar), context.Cancellation);
        var compiler = Makefile.PreferredCompiler(Blobs.PathOf(files), repository.Subfolder);
        return new PackedCommit(commit, string.Concat(subject), files, compiler, packer.Omissions)
        {
            Pointers = LfsPointer.AllIn(Blobs.PathOf(files)),
        };
    }

    private PackedCommit Recall(GitRepository repository, SourceSpec stored)
    {
        try
        {
            if (repository.Find(stored.Ref) is { } now && now != stored.Commit)
            {
                context.Say(
                    $"note: {stored.Ref} has moved to {Recipes.Label(now)}, and this stays on "
                    + $"{Recipes.Label(stored.Commit)}; for the new commit, give a new --name");
            }
        }
        catch (InputException)
        {
            // Resuming needs no network.
        }

        return new PackedCommit(stored.Commit, stored.Subject, stored.Recipe.Source, stored.Recipe.Compiler, []);
    }

    private BenchRequest PromiseOf(SourceRequest request, GitRepository repository, string commit)
    {
        if (request.Bench.IsGiven || Bench.Promised(repository.Message(commit)) is not { } count)
        {
            return request.Bench;
        }

        var side = new Side(Recipes.Label(commit), request.IsBase);
        context.Say($"the message of {side} says that its bench counts {count}");
        return new BenchRequest(count);
    }

    /// <summary><c>Files</c> is the hash of its source in the cache.</summary>
    private sealed record PackedCommit(
        string Hash, string Subject, string Files, string Compiler, IReadOnlyList<string> Omissions)
    {
        public IReadOnlyList<LfsPointer> Pointers { get; init; } = [];
    }
}
