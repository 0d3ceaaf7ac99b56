using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>A request to find better values.</summary>
internal record TuneRequest(string Name, Changes Changes, PlayRequest Play) : PlayingRequest(Name, Changes, Play)
{
    public static readonly string[] Methods = ["adaptive", "bspsa", "bspsas", "spsa"];

    private const double SmallestTau = 1e-12;
    private const double LargestTau = 1e12;

    /// <summary>Null to go by the parameters.</summary>
    public string? Method { get; init; }

    public double? Tau { get; init; }

    /// <summary>The earlier tune to start from.</summary>
    public Given? From { get; init; }

    public static TuneRequest Read(GivenSettings settings, string name)
    {
        var changes = Changes.Read(settings) with { VerifiesAtEnd = settings.OptionalSwitch(Keys.Verify) };
        var defining = Keys.Submitted.Except([Keys.Name, .. Changes.Settings]);
        return new TuneRequest(name, changes, PlayRequest.Read(settings))
        {
            Method = settings.Choice(Keys.Method, Methods),
            Tau = settings.Number(Keys.Tau, SmallestTau, LargestTau),
            From = settings.One(Keys.From),
            IsBare = !defining.Any(settings.Has),
            Written = settings.ToRecords(Keys.Submitted),
            Mistakes = settings.Problems.Found,
        };
    }
}
