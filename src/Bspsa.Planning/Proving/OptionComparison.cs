using Bspsa.Matches.Uci;
using Bspsa.Planning.Parameters;

namespace Bspsa.Planning.Proving;

/// <summary>What the options of a changed build show, beside those of the tuned build.</summary>
internal sealed class OptionComparison
{
    private readonly int _moved;

    /// <summary>The options whose range is worked out from their default.</summary>
    private readonly List<string> _followers = [];

    /// <summary>The values that were written, and whose option shows no default.</summary>
    private readonly List<NewDefault> _hidden = [];

    /// <summary>The fractions whose option shows a whole number that is one off, each with what it shows.</summary>
    private readonly List<(NewDefault Value, string Shown)> _cut = [];

    public OptionComparison(EngineDeclaration tuned, EngineDeclaration changed, IReadOnlyList<NewDefault> moved)
    {
        _moved = moved.Count;
        var byName = moved.ToDictionary(value => value.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var was in tuned.Options)
        {
            Compare(was, changed.Find(was.Name), byName.GetValueOrDefault(was.Name));
        }
    }

    /// <summary>What has changed and should not have.</summary>
    public List<string> Mistakes { get; } = [];

    /// <summary>The values that only a search can now vouch for.</summary>
    public List<NewDefault> Doubtful { get; } = [];

    public string Proved
    {
        get
        {
            var shown = _moved - _hidden.Count - _cut.Count - Doubtful.Count;
            var values = shown > 0 ? $"{shown} of the {_moved} options that moved show their tuned values, and " : "";
            var ranges = _followers is []
                ? ""
                : $", but for the ranges that follow their own defaults: {Remarks.Abridge(_followers)}";
            return $"{values}no other default or range that it shows has changed{ranges}";
        }
    }

    public string? Unproved => _hidden is []
        ? null
        : $"the build does not show the defaults of {_hidden.Count} of the {_moved} options that moved. "
            + "So their ranges are not proved, nor a value that these searches do not use, such as one for the clock";

    public IEnumerable<string> Cut => _cut.Select(one =>
        $"'{one.Value.Name}' was tuned to {one.Value.Text}, and its option shows {one.Shown}, since the engine cuts "
        + "the fraction that was written. If it also plays with that, make it round");

    private static string Range(UciOption option) => $"[{option.Min}, {option.Max}]";

    private void Compare(UciOption was, UciOption? now, NewDefault? value)
    {
        var isRight = now is not null && value?.IsShownBy(now) == true;
        if (value is not null && !isRight)
        {
            var isHidden = value.IsWritten && now is not { Default: not "" };
            (isHidden ? _hidden : Doubtful).Add(value);
        }

        if (now is null)
        {
            return;
        }

        if (isRight && !value!.IsDefaultOf(now))
        {
            _cut.Add((value, now.Default));
        }

        // A text's default may be a path, which differs between builds.
        var isText = was is { Type: "string", DefaultNumber: null };
        if (value is null && now.Default != was.Default && !isText)
        {
            Mistakes.Add($"the default of '{was.Name}' has changed from {was.Default} to {now.Default}");
        }

        if (now.Min == was.Min && now.Max == was.Max)
        {
            return;
        }

        if (isRight)
        {
            // One literal was written, and it is the default. So the range is worked out from it.
            _followers.Add($"'{was.Name}'");
        }
        else
        {
            Mistakes.Add($"the range of '{was.Name}' has changed from {Range(was)} to {Range(now)}");
        }
    }
}
