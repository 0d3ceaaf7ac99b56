using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Matches.Uci;
using Bspsa.Protocol;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Planning.Parameters;

/// <summary>A parameter with nothing left to fill in.</summary>
internal sealed record FittedParameter(ParameterSpec Spec, bool IsHeld)
{
    public ListedParameter ToRow() => ListedParameter.Of(Spec.ToParameter(), Spec.Choices, IsHeld);
}

/// <summary>
/// Completes a row from the engine's option. What the user wrote is kept or refused. What the engine says, which the
/// user cannot correct, is mended with a remark.
/// </summary>
internal sealed class ParameterFit(EngineDeclaration engine, Remarks remarks)
{
    /// <summary>Nobody means a range this wide, unless a step goes with it.</summary>
    private const double AbsurdWidth = 1e8;

    private readonly bool _hasSpinsToTune =
        engine.Options.Any(option => option is { IsSpin: true, IsSetUp: false, IsFeature: false });

    /// <summary>Where nothing can be filled in.</summary>
    public static FittedParameter ForJudge(ListedParameter row, Remarks remarks) =>
        Whole(row.ToParameter(), row.IsHeld, remarks);

    /// <exception cref="InputException">The row cannot be played with that option.</exception>
    public FittedParameter Fit(ListedParameter row, UciOption option, bool isUsers)
    {
        row = row with { Name = option.Name };
        if (option.IsChoice)
        {
            return ChoiceFit.Fit(row, option);
        }

        if (option.Type == "button")
        {
            throw row.Mistake("it is a button, which has no value; press it with --option");
        }

        var isInteger = IsInteger(row, option, isUsers);
        var given = row.Start ?? (row.StartText == "" ? option.DefaultNumber : null) ?? throw row.NoStart();
        var (min, max) = Bounds(row, option, isInteger, isUsers);
        var start = isUsers && row.Start is not null ? given : Math.Clamp(given, min, max);
        if (start != given)
        {
            remarks.Add(
                "the default is outside the range, so the tune starts at the nearer end",
                row.Name,
                $"default {Format(given)}, range {Format(min)} to {Format(max)}");
        }
        else if (start < min || start > max)
        {
            throw row.Mistake(
                $"start {Format(start)} is outside the engine's range, {Format(min)} to {Format(max)}; move it inside");
        }

        var isHeld = row.IsHeld || min == max;
        var mayNarrow = !isUsers || row.Range is null || row.Range == option.Bounds
            || (max - min >= AbsurdWidth && row.CEnd is null);
        if (isHeld && !double.IsFinite(max - min))
        {
            (min, max) = (start, start);
        }
        else if (!isHeld && mayNarrow && WorkingRange.IsPlaceholder(start, min, max, isInteger))
        {
            row = row with { CEnd = isUsers ? row.CEnd : WorkingRange.Believable(row.CEnd, start) };
            var around = WorkingRange.Around(start, row.CEnd, isInteger);
            (min, max) = (Math.Max(min, around.Min), Math.Min(max, around.Max));
            remarks.Add(
                "the range is missing or means nothing, so it is taken from the start's own scale; "
                + "a parameter file can give another",
                row.Name,
                $"{Format(min)} to {Format(max)}");
        }

        return Whole(row.ToParameter(start, min, max, isInteger), isHeld, remarks);
    }

    private static FittedParameter Whole(Parameter parameter, bool isHeld, Remarks remarks)
    {
        if (parameter.IsInteger && !double.IsInteger(parameter.Start))
        {
            remarks.Add(
                "an int starts between whole numbers, and is played rounded; a float needs the type float",
                parameter.Name,
                Format(parameter.Start));
            parameter = isHeld ? parameter with { Start = MatchPlanner.ShippedStart(parameter) } : parameter;
        }

        return new FittedParameter(ParameterSpec.Of(parameter), isHeld);
    }

    private (double Min, double Max) Bounds(ListedParameter row, UciOption option, bool isInteger, bool isUsers)
    {
        var (least, most) = option.Bounds;
        var (min, max) = row.Range ?? (least, most);
        if (isUsers && row.Range is not null)
        {
            var misfit = EngineOptions.Misfit(option, row.ToParameter(min, min, max, isInteger));
            return misfit is not null ? throw new InputException($"{row.Where}: {misfit}")
                : isInteger && ListedParameter.FractionalBounds(min, max) is { } problem ? throw row.Mistake(problem)
                : (min, max);
        }

        if (min > max || option.Min > option.Max)
        {
            remarks.Add("the engine gives a min above the max, so they are swapped", row.Name);
            (min, max) = (Math.Min(min, max), Math.Max(min, max));
        }

        if (min < least || max > most)
        {
            remarks.Add("the engine's list goes beyond its option's range, which is kept to", row.Name);
            (min, max) = (Math.Clamp(min, least, most), Math.Clamp(max, least, most));
        }

        return isInteger && Math.Ceiling(min) <= max ? (Math.Ceiling(min), Math.Floor(max)) : (min, max);
    }

    private bool IsInteger(ListedParameter row, UciOption option, bool isUsers)
    {
        if (!option.TakesDecimals)
        {
            if (row.IsInteger == false && isUsers && !row.IsHeld)
            {
                var misfit = EngineOptions.Misfit(option, row.ToParameter(0, 0, 0, isInteger: false));
                throw new InputException($"{row.Where}: {misfit}");
            }

            if (row.IsInteger == false)
            {
                remarks.Add("listed as a float, but its spin option takes only whole numbers", row.Name);
            }

            return true;
        }

        if (row.IsInteger == true && option.HasDecimals)
        {
            remarks.Add("tuned as an int, as listed, although the engine's option has decimals", row.Name);
        }

        // An engine that has spins for its ints uses a string only for a float. Some have strings for all, and
        // crash if an int comes with decimals.
        var isFloat = row.HasDecimals || option.HasDecimals || (option.DefaultNumber is not null && _hasSpinsToTune);
        if (row.IsInteger is null && !isFloat && !row.IsHeld)
        {
            remarks.Add(
                "a string option with only whole numbers is tuned as an int; a parameter file can give the type float",
                row.Name);
        }

        return row.IsInteger ?? !isFloat;
    }
}
