using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>A request to tune a commit, and to prove the result stronger. Its hours are for all of that.</summary>
internal sealed record ImproveRequest : TuneRequest
{
    /// <summary>These may change while an improvement stays the same.</summary>
    private static readonly Setting[] Adjustable =
        [Keys.Name, Keys.Concurrency, Keys.BuildTimeout, .. Changes.Settings];

    private ImproveRequest(TuneRequest tune)
        : base(tune)
    {
    }

    /// <summary>What makes it the improvement that it is. A repository is the same from whichever folder.</summary>
    public IReadOnlyList<string> Asked =>
    [
        .. from setting in Written
           where !Adjustable.Any(adjustable => adjustable.Name == setting.Name)
           let source = setting.Name == Keys.Repo.Name ? Play.Engine as SourceRequest : null
           select $"{setting.Name} {source?.Repo.Text ?? setting.Text}",
    ];

    public static ImproveRequest Read(GivenSettings settings) => Read(settings, NameIn(settings));

    public static new ImproveRequest Read(GivenSettings settings, string name) => new(TuneRequest.Read(settings, name))
    {
        Written = settings.ToRecords(Keys.SubmittedImprove),
    };

    /// <summary>A default name is made fit for a branch.</summary>
    public static string NameIn(GivenSettings settings)
    {
        var name = TuneName.Read(settings);
        return settings.Has(Keys.Name)
            ? name
            : string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-'));
    }

    /// <exception cref="InputException">It has mistakes, or its name is something else's.</exception>
    public void RequireSameAs(TuneSpec stored)
    {
        new Problems(Mistakes).ThrowIfAny();
        if (stored.Improve is not { Asked: var was })
        {
            throw new InputException(
                $"'{Name}' is a {(stored.IsTest ? "test" : "tune")}, and no improvement; give another --name");
        }

        var differences = was.Except(Asked).Select(setting => $"it had {Shown(setting)}")
            .Concat(Asked.Except(was).Select(setting => $"it did not have {Shown(setting)}"))
            .ToList();
        if (Asked is not [] && differences is not [])
        {
            throw new InputException(
                $"'{Name}' was begun with other settings:\n  {string.Join("\n  ", differences)}\n"
                + "To resume it, give the settings that it had. To start another, give a new --name.");
        }
    }

    private static string Shown(string setting)
    {
        var parts = setting.Split(' ', 2);
        return parts[0] == Keys.ParamsText.Name
            ? "that parameter file"
            : $"--{parts[0]} {Builds.Git.GitRepository.Shown(parts[1])}";
    }
}
