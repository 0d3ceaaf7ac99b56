using Bspsa.Builds.Applying;
using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Core.Experiments;
using Bspsa.Formats.Exports;
using Bspsa.Matches;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Proving;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli;

/// <summary>What <c>apply --check</c> adds to the JSON.</summary>
internal sealed record ProofDocument(List<string> Proved, List<string> Unproved, long? Bench, string? Commit);

/// <summary>A tune's values with their places in a source, and what there is to say about them.</summary>
internal sealed class ValuesToApply
{
    private readonly List<(ParameterDocument Parameter, NewValue Value, Placement Placement)> _all;

    public ValuesToApply(StatusDocument tune, string folder, string program)
    {
        if (tune.Parameters is [])
        {
            throw new InputException($"'{tune.Name}' is a {tune.Method}, so it has no tuned values");
        }

        Tune = tune;
        var kinds = tune.Parameters.Concat(tune.Held).ToLookup(one => one.Choices is [] or ["false", "true"]);
        Edit = new SourceEdit(folder, [.. kinds[true].Select(ValueOf)], program);
        var combos = kinds[false].Select(combo => Placement.Missed(
            combo.Name, $"a combo is not written; make it {combo.Choices[(int)combo.Shipped]} by hand"));
        _all = [.. kinds[true].Concat(kinds[false])
            .Zip(Edit.Placements.Concat(combos), (one, place) => (one, ValueOf(one), place))];
    }

    public StatusDocument Tune { get; }

    public SourceEdit Edit { get; }

    public List<Placement> Placements => _all.ConvertAll(one => one.Placement);

    public bool HasMoved => _all.Exists(one => one.Value.HasMoved);

    public List<NewDefault> Tuned => _all.ConvertAll(one => new NewDefault(
        new TunedOption(one.Parameter.Name, one.Parameter.Choices), one.Value.Value, one.Placement.Site is not null)
    {
        IsScaled = one.Placement.IsScaled,
    });

    public IEnumerable<string> Notes
    {
        get
        {
            foreach (var remarked in Placements.Where(one => one is { Site: not null, Remark: not null }))
            {
                yield return $"'{remarked.Name}': {remarked.Remark}";
            }

            if (Tune.State != "finished")
            {
                yield return $"the tune is only at {StatusText.Progress(Tune)}";
            }
        }
    }

    public IEnumerable<string> Warnings =>
        Placements.Where(one => one.Site is null).Select(one => $"'{one.Name}' was not written: {one.Remark}");

    /// <summary>One line, if a value that moved has no place.</summary>
    public string[] LeftOut
    {
        get
        {
            var left = _all.Where(one => one.Value.HasMoved && one.Placement.Site is null)
                .OrderByDescending(one => one.Parameter.Elo?.Value).ToList();
            var named = Remarks.Abridge([.. left.Select(one => $"'{one.Parameter.Name}' = {Text(one.Parameter)}")]);
            var worth = left.Exists(one => one.Parameter.Elo is null)
                ? $"{Tune.Method} does not say how much Elo is at stake"
                : $"about {Math.Max(0, left.Sum(one => one.Parameter.Elo?.Value ?? 0)):0.0} Elo is at stake";
            var count = left is [_] ? "1 value that moved is" : $"{left.Count} values that moved are";
            return left is [] ? [] : [$"{count} not written, and {worth}. Set by hand: {named}"];
        }
    }

    public string Summary(bool isDry)
    {
        var changed = _all.Count(one => one.Placement.IsChange);
        var missed = Warnings.Count();
        return $"{Tune.Name}: {changed} {(isDry ? "to change" : "changed")}, {_all.Count - changed - missed} "
            + $"already right, {missed} not written";
    }

    /// <summary>It names no parameter, since a name such as Nodes before a number would be read as the count.</summary>
    public string CommitMessage(long? bench)
    {
        var moved = _all.Count(one => one.Value.HasMoved);
        string?[] lines =
        [
            $"Tune {moved} {(moved == 1 ? "value" : "values")} ({Tune.Name})\n",
            $"bspsa moved {moved} of {Tune.Parameters.Count} parameters in {Tune.Pairs.Done} pairs ({Tune.Method}).",
            Tune.Gain is { } gain ? $"Expected gain: {Interval(gain)}" : null,
            Tune.Verification is { } match ? $"Verified in {match.Pairs.Done} pairs: {MatchText.Figures(match)}" : null,
            bench is null ? null : $"\nBench: {bench}",
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    public void Print(GivenSettings flags, ProofDocument? proof)
    {
        var rows = _all.Select(one => new
        {
            one.Placement.Name,
            Result = one.Placement switch
            {
                { Site: null } => "missed",
                { IsChange: true } => "changed",
                _ => "unchanged",
            },
            one.Placement.Site?.Place,
            Text = one.Placement.Site is null ? null : one.Placement.Text,
            one.Placement.Remark,
            Moved = one.Value.HasMoved,
        });
        if (flags.Switch(Terminal.JsonFlag) || Placements.Exists(one => one.IsChange))
        {
            Terminal.Print(flags, new { Parameters = rows, Check = proof }, Edit.Diff);
        }
    }

    private static string Interval(Estimate elo) =>
        $"{elo.Value:+0.0;-0.0} Elo (95%: {elo.Low:+0.0;-0.0} to {elo.High:+0.0;-0.0})";

    private static string Text(ParameterDocument one) => new TunedOption(one.Name, one.Choices).Text(one.Shipped);

    /// <summary>Shipping rounds a value, which is no move.</summary>
    private static NewValue ValueOf(ParameterDocument one)
    {
        var parameter = new Parameter(one.Name, one.Start, one.Min, one.Max) { IsInteger = one.Type == "int" };
        var atRest = one.Min == one.Max
            ? one.Start
            : new TunedParameter(parameter, new ParameterFinding(one.Start)).Shipped;
        return parameter.IsInteger
            ? new NewValue(parameter with { Start = atRest }, one.Shipped)
            : new NewValue(parameter, one.Shipped == atRest ? one.Start : one.Shipped);
    }
}
