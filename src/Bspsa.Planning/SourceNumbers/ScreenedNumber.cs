using Bspsa.Formats.Text;
using Bspsa.Matches.Checking;
using Bspsa.Protocol;

namespace Bspsa.Planning.SourceNumbers;

/// <summary>What screening has learned of one number so far.</summary>
/// <param name="place">Among all the numbers.</param>
/// <param name="number">With the range that it came with.</param>
internal sealed class ScreenedNumber(int place, ParameterSpec number)
{
    /// <summary>An end that fails is moved halfway to the start so many times, and then all the way.</summary>
    private const int MostHalvings = 2;

    private readonly End _low = new(number.Min);
    private readonly End _high = new(number.Max);

    public int Place => place;

    public double Min => _low.Value;

    public double Max => _high.Value;

    /// <summary>Some value of it has changed a search.</summary>
    public bool Acts { get; private set; }

    /// <summary>The last value that failed, and how. Null if none has.</summary>
    public string? Failure { get; private set; }

    public bool CanMove => Min < Max;

    /// <summary>The next end to try for an effect. Null once one has shown, or both have been tried.</summary>
    public Change? Untried =>
        !Acts && new[] { _high, _low }.FirstOrDefault(end => !end.IsTried && end.Value != number.Start) is { } next
            ? new Change(place, next.Value)
            : null;

    /// <summary>Null if the start is at that end.</summary>
    public Change? At(bool isHigh) =>
        (isHigh ? Max : Min) is var value && value != number.Start ? new Change(place, value) : null;

    /// <summary>Halfway to an end, which is never the start if it can move.</summary>
    public Change Halfway(bool prefersHigh)
    {
        var end = (At(prefersHigh) ?? At(!prefersHigh))?.Value ?? number.Start;
        var step = (end - number.Start) / 2;
        var playable = number.IsFloat ? step : Math.Round(step, MidpointRounding.AwayFromZero);
        return new Change(place, number.Start + playable);
    }

    public void Note(Change tried, TrialResult result)
    {
        if (result.Failure is { } failure)
        {
            Cut(tried, failure);
            return;
        }

        EndOf(tried).IsTried = true;
        Acts = result.Differs;
    }

    /// <summary>Moves an end that has failed towards the start.</summary>
    public void Cut(Change failed, string how)
    {
        var end = EndOf(failed);
        var step = (end.Value - number.Start) / 2;
        Failure = $"at {Numbers.Format(failed.Value)}, the engine {how}";
        var playable = number.IsFloat ? step : Math.Truncate(step);
        end.Value = number.Start + (end.Halvings < MostHalvings ? playable : 0);
        end.Halvings++;
    }

    private End EndOf(Change change) => change.Value > number.Start ? _high : _low;

    private sealed class End(double value)
    {
        public double Value { get; set; } = value;

        public int Halvings { get; set; }

        public bool IsTried { get; set; }
    }
}
