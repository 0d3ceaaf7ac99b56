using System.Runtime.InteropServices;

namespace Bspsa.Core.Experiments;

/// <summary>Which experiment saved a state. Stored tunes depend on these: a new layout takes a new value.</summary>
internal enum StateLayout
{
    Bspsa = 101,
    Bspsas = 201,
    Spsa = 301,
    FirstAdaptive = 402,
    Adaptive = 405,
    Comparison = 501,
    FirstCalibration = 602,
    Calibration = 604,
    Choices = 701,
}

/// <summary>
/// One pass over an experiment's fields, to count, save or restore them. An experiment lists its fields once, so
/// saving and restoring cannot disagree.
/// </summary>
internal sealed class StateWalk
{
    private readonly double[]? _state;
    private readonly bool _isRestoring;

    // The layout comes first.
    private int _position = 1;

    private StateWalk(double[]? state, bool isRestoring)
    {
        _state = state;
        _isRestoring = isRestoring;
    }

    public static double[] Save(StateLayout layout, Action<StateWalk> walk)
    {
        var state = new double[Length(walk)];
        state[0] = (int)layout;
        walk(new StateWalk(state, isRestoring: false));
        return state;
    }

    public static void Restore(StateLayout layout, Action<StateWalk> walk, ReadOnlySpan<double> state)
    {
        if (state.Length != Length(walk) || state[0] != (int)layout)
        {
            throw new InvalidDataException($"The saved state is not that of this {layout} experiment.");
        }

        walk(new StateWalk(state.ToArray(), isRestoring: true));
    }

    public void Visit(Span<double> values)
    {
        if (_state is not null && _isRestoring)
        {
            _state.AsSpan(_position, values.Length).CopyTo(values);
        }
        else if (_state is not null)
        {
            values.CopyTo(_state.AsSpan(_position));
        }

        _position += values.Length;
    }

    /// <summary>A double, or a struct that holds nothing else.</summary>
    public void Visit<T>(ref T values)
        where T : unmanaged => VisitEach(new Span<T>(ref values));

    /// <summary>Structs that hold nothing but doubles.</summary>
    public void VisitEach<T>(Span<T> values)
        where T : unmanaged => Visit(MemoryMarshal.Cast<T, double>(values));

    public void Visit(ref long value)
    {
        double stored = value;
        Visit(ref stored);
        value = (long)stored;
    }

    public void Visit(ref bool value)
    {
        double stored = value ? 1 : 0;
        Visit(ref stored);
        value = stored != 0;
    }

    public static int Length(Action<StateWalk> walk)
    {
        var counter = new StateWalk(null, isRestoring: false);
        walk(counter);
        return counter._position;
    }
}
