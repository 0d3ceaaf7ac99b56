using Bspsa.Core;
using Bspsa.Formats.Parameters;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Specs;
using Bspsa.Protocol;
using static Bspsa.Formats.Text.Numbers;

namespace Bspsa.Planning.Parameters;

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
        var fallback = row.StartText == "" ? option.DefaultNumber : null;
        var given = row.Start ?? fallback ?? throw row.NoStart();
        var (min, max) = isUsers && row.Range is not null
            ? UsersBounds(row, option, isInteger)
            : EnginesBounds(row, option, isInteger);
        var start = StartWithin(row, given, min, max, isUsers);
        var isHeld = row.IsHeld || min == max;
        var mayNarrow = !isUsers || row.Range is null || row.Range == option.Bounds
            || (max - min >= AbsurdWidth && row.CEnd is null);
        if (isHeld && !double.IsFinite(max - min))
        {
            min = start;
            max = start;
        }
        else if (!isHeld && mayNarrow && WorkingRange.IsPlaceholder(start, min, max, isInteger))
        {
            row = row with { CEnd = isUsers ? row.CEnd : WorkingRange.Believable(row.CEnd, start) };
            var around = WorkingRange.Around(start, row.CEnd, isInteger);
            min = Math.Max(min, around.Min);
            max = Math.Min(max, around.Max);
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
            parameter = isHeld ? parameter with { Start = FittedParameter.ShippedStart(parameter) } : parameter;
        }

        return new FittedParameter(ParameterSpec.Of(parameter), isHeld);
    }

    private static (double Min, double Max) UsersBounds(ListedParameter row, UciOption option, bool isInteger)
    {
        var (min, max) = row.Range!.Value;
        if (EngineOptions.Misfit(option, row.ToParameter(min, min, max, isInteger)) is { } misfit)
        {
            throw new InputException($"{row.Where}: {misfit}");
        }

        if (isInteger && ListedParameter.FractionalBounds(min, max) is { } problem)
        {
            throw row.Mistake(problem);
        }

        return (min, max);
    }

    private double StartWithin(ListedParameter row, double given, double min, double max, bool isUsers)
    {
        if (given >= min && given <= max)
        {
            return given;
        }

        var range = $"{Format(min)} to {Format(max)}";
        if (isUsers && row.Start is not null)
        {
            throw row.Mistake($"start {Format(given)} is outside the engine's range, {range}; move it inside");
        }

        remarks.Add(
            "the default is outside the range, so the tune starts at the nearer end",
            row.Name,
            $"default {Format(given)}, range {range}");
        return Math.Clamp(given, min, max);
    }

    private (double Min, double Max) EnginesBounds(ListedParameter row, UciOption option, bool isInteger)
    {
        var (least, most) = option.Bounds;
        var (min, max) = row.Range ?? option.Bounds;
        if (min > max || option.Min > option.Max)
        {
            remarks.Add("the engine gives a min above the max, so they are swapped", row.Name);
            (min, max) = (Math.Min(min, max), Math.Max(min, max));
        }

        if (min < least || max > most)
        {
            remarks.Add("the engine's list goes beyond its option's range, which is kept to", row.Name);
            min = Math.Clamp(min, least, most);
            max = Math.Clamp(max, least, most);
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
