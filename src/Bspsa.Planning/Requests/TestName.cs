using Bspsa.Builds.Caching;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>By default, the same sides and settings have the same name, and so resume.</summary>
internal static class TestName
{
    private const int LongestSideName = 30;
    private const int HashDigits = 6;

    /// <summary>The request with a name. One that is named after its commits stays on them. Blocks.</summary>
    public static TestRequest Complete(TestRequest request, CancellationToken cancellation)
    {
        if (request.Name != "")
        {
            return request;
        }

        var (engine, other) = request.RequireSides();
        var problems = new Problems(request.Mistakes);
        EngineRequest[] sides = [Pinned(engine, problems, cancellation), Pinned(other, problems, cancellation)];
        problems.ThrowIfAny();
        var adjustable = TestRequest.Adjustable.Select(setting => setting.Name).ToList();
        string[] facts =
        [
            .. sides.Select(IdentityOf),
            .. from side in sides
               where side.Network is not null
               select ProgramLocator.Digest(side.Network!.Text, "the network"),
            .. from setting in request.Written
               where !adjustable.Contains(setting.Name)
               select $"--{setting.Name}{setting.Text}",
        ];
        return request with
        {
            Name = $"{NameOf(sides[0])}-vs-{NameOf(sides[1])}-{BuildCache.Hash(facts)[..HashDigits]}",
            Play = request.Play with { Engine = sides[0], Base = sides[1] },
        };
    }

    private static EngineRequest Pinned(EngineRequest side, Problems problems, CancellationToken cancellation)
    {
        if (side is not SourceRequest source)
        {
            return side;
        }

        if (source.IsRemote)
        {
            problems.ThrowIfAny();
        }

        return source with { Commit = problems.Attempt(() => SourceResolver.FindCommit(source, cancellation)) };
    }

    private static string IdentityOf(EngineRequest side) => side is SourceRequest source
        ? source.Commit!
        : ProgramLocator.Engine(((BinaryRequest)side).Path, []).Digest;

    private static string? NameOf(EngineRequest side)
    {
        var name = side is SourceRequest source
            ? source.RefName.Replace('/', '-')
            : Path.GetFileNameWithoutExtension(((BinaryRequest)side).Path.Text);
        return TuneName.Stem(name, LongestSideName);
    }
}
