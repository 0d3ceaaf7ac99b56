using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Formats.Parameters;

/// <summary>
/// A parameter as a list gives it. What is null is for the engine's option to fill in. <c>Where</c> is FILE:LINE, for
/// messages from later checks.
/// </summary>
internal sealed record ListedParameter(string Name, string Where)
{
    public double? Start { get; init; }

    /// <summary>The start as it was written, which may name a choice. Empty if there is none.</summary>
    public string StartText { get; init; } = "";

    public (double Min, double Max)? Range { get; init; }

    public bool? IsInteger { get; init; }

    /// <summary>Whether the author's own numbers have decimals. A result's do not count: an int's has.</summary>
    public bool HasDecimals { get; init; }

    /// <summary>The values of a combo option to choose among. Empty for all of them.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>It is set to its start on both sides, and not tuned.</summary>
    public bool IsHeld { get; init; }

    public double? CEnd { get; init; }

    public double? REnd { get; init; }

    public double? S1 { get; init; }

    public double? Sigma { get; init; }

    /// <summary>Where it stands in the source: several places for twins, and none for an option.</summary>
    public IReadOnlyList<NumberSite> Sites { get; init; } = [];

    /// <summary>For people to read, such as the text of its line in the source.</summary>
    public string Comment { get; init; } = "";

    /// <summary>With <paramref name="choices"/>, the parameter's start is a place among them.</summary>
    public static ListedParameter Of(Parameter parameter, IReadOnlyList<string> choices, bool isHeld) =>
        new(parameter.Name, "")
        {
            Start = parameter.Start,
            StartText = choices.Count > 0 ? choices[(int)parameter.Start] : Numbers.Format(parameter.Start),
            Range = choices.Count > 0 ? null : (parameter.Min, parameter.Max),
            IsInteger = parameter.IsInteger,
            Choices = choices,
            IsHeld = isHeld,
            CEnd = parameter.CEnd,
            REnd = parameter.REnd,
            S1 = parameter.S1,
            Sigma = parameter.Sigma,
        };

    public static string? FractionalBounds(double min, double max) => double.IsInteger(min) && double.IsInteger(max)
        ? null
        : $"an int needs whole bounds, not [{Numbers.Format(min)}, {Numbers.Format(max)}]; "
            + "round them, or give it the type float";

    public Parameter ToParameter(double start, double min, double max, bool isInteger) =>
        new(Name, start, min, max) { IsInteger = isInteger, CEnd = CEnd, REnd = REnd, S1 = S1, Sigma = Sigma };

    /// <summary>The parameter where no engine can fill anything in, as for a judge.</summary>
    public Parameter ToParameter()
    {
        var start = Start ?? throw NoStart();
        if (Range is null && !IsHeld)
        {
            throw Mistake("min and max are missing; fill them in");
        }

        var (min, max) = Range ?? (start, start);
        var isInteger = IsInteger ?? (Range is not null || double.IsInteger(start));
        if (isInteger && Range is not null && FractionalBounds(min, max) is { } problem)
        {
            throw Mistake(problem);
        }

        return ToParameter(start, min, max, isInteger);
    }

    public InputException NoStart() => Mistake(StartText == ""
        ? "start is missing; fill it in"
        : $"start {Mistakes.Quote(StartText)} is not a finite number; write one such as 120 or 0.75");

    public InputException Mistake(string problem) => new($"{Where}: {Mistakes.Quote(Name)}: {problem}");
}
