using Bspsa.Builds.Applying;
using Bspsa.Cli.Display;
using Bspsa.Matches;
using Bspsa.Planning.Parameters;
using Bspsa.Planning.Proving;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli;

/// <summary>What <c>apply --check</c> adds to the JSON.</summary>
internal sealed record ProofDocument(List<string> Proved, List<string> Unproved, long? Bench, string? Commit);

/// <summary>A tune's values with their places in a source, and what there is to say about them.</summary>
internal sealed class ValuesToApply
{
    private readonly List<(ParameterDocument Parameter, NewValue Value, Placement Placement)> _all;
    private readonly TunedValues _values;

    /// <summary>
    /// <paramref name="commit"/> fetches the tune's own source, and is called only if it has numbers.
    /// </summary>
    public ValuesToApply(StatusDocument tune, string folder, string program, Func<SourceSpec> commit)
    {
        _values = new TunedValues(tune);
        Tune = tune;
        Numbers = _values.Numbers is [] ? null : _values.NumbersOf(commit());
        Edit = new SourceEdit(folder, _values.ByName, program, Numbers?.ToSited());
        var combos = _values.Combos.Select(combo => Placement.Missed(
            combo.Name, $"a combo is not written; make it {combo.Choices[(int)combo.Shipped]} by hand"));
        IEnumerable<ParameterDocument> parameters = [.. _values.Options, .. _values.Numbers, .. _values.Combos];
        var placements = Edit.Placements.Concat(combos);
        _all = [.. parameters.Zip(placements, (one, place) => (one, TunedValues.ValueOf(one), place))];
    }

    /// <summary>Null unless it tuned numbers in the source.</summary>
    public TunedNumbers? Numbers { get; }

    public StatusDocument Tune { get; }

    public SourceEdit Edit { get; }

    public List<Placement> Placements => _all.ConvertAll(one => one.Placement);

    public bool HasMoved => _all.Exists(one => one.Value.HasMoved);

    public List<NewDefault> Options => _all.FindAll(one => one.Parameter.Sites is []).ConvertAll(one => new NewDefault(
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

    public string CommitMessage(long? bench)
    {
        string?[] lines =
        [
            $"{_values.Subject}\n",
            .. _values.Facts,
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

    private static string Text(ParameterDocument one) => new TunedOption(one.Name, one.Choices).Text(one.Shipped);
}
