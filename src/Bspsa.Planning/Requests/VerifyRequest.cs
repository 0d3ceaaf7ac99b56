using Bspsa.Core;
using Bspsa.Core.Statistics;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Planning.Requests;

/// <summary>
/// A request to play a tune's values against its start values. The same tune at the same pair, with the same test, has
/// the same name, and so resumes.
/// </summary>
internal sealed record VerifyRequest(TuneStatus Tune, long Pairs, SprtBounds? Sprt, Changes Changes)
    : Request(NameOf(Tune, Sprt), Changes)
{
    private const long LeastDefaultPairs = 1000;

    public static VerifyRequest Read(TuneStatus tune, GivenSettings settings)
    {
        var pairs = settings.Whole(Keys.Pairs, 1, Budget.MostPairs);
        var sprt = SequentialTest.Read(settings);
        var usual = Usual(tune, Changes.Read(settings));
        settings.ThrowIfAnyProblem();
        return pairs is null && sprt is null
            ? usual
            : new VerifyRequest(tune, pairs ?? SequentialTest.MostPairs, sprt, usual.Changes);
    }

    /// <summary>With the usual bounds, for at most as many pairs as the tune had.</summary>
    public static VerifyRequest Usual(TuneStatus tune, Changes changes)
    {
        if (tune.Findings is null)
        {
            throw new InputException(
                $"'{tune.Spec.Name}' is a {tune.Spec.MethodName}, so it has no tuned values to verify");
        }

        var own = new Changes { Concurrency = changes.Concurrency, AcceptsChangedFiles = changes.AcceptsChangedFiles };
        return new VerifyRequest(tune, Math.Max(LeastDefaultPairs, tune.Spec.Pairs), SequentialTest.UsualBounds, own);
    }

    /// <summary>The name of the verification that is to follow the tune, if it has ended and asked for one.</summary>
    public static string? Owed(TuneStatus tune) =>
        tune is { IsFinished: true, Spec.VerifyAtEnd: true } ? NameOf(tune, SequentialTest.UsualBounds) : null;

    private static string NameOf(TuneStatus tune, SprtBounds? sprt)
    {
        var test = sprt is { } bounds ? $":{bounds.Elo0},{bounds.Elo1}" : "";
        return $"{tune.Spec.Name}{TuneSpec.Separator}{tune.PairsDone}{test}";
    }
}
