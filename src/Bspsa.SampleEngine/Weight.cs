namespace Bspsa.SampleEngine;

/// <summary>A weight in the evaluation, in centipawns, that is set through a UCI spin option.</summary>
internal sealed class Weight(string name, int defaultValue, int min, int max)
{
    public string Name => name;

    public int Value { get; private set; } = defaultValue;

    public string Declaration => $"option name {name} type spin default {Value} min {min} max {max}";

    public bool TrySet(int value)
    {
        if (value < min || value > max)
        {
            return false;
        }

        Value = value;
        return true;
    }
}
