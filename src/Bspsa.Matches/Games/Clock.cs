namespace Bspsa.Matches.Games;

/// <summary>One side's clock. An overstep within the margin is forgiven: pipes and schedulers are inexact.</summary>
internal sealed class Clock(TimeControl control, TimeSpan margin)
{
    private int _movesMade;

    public TimeSpan Left { get; private set; } = control.Time + control.Increment;

    public TimeSpan Increment => control.Increment;

    /// <summary>Moves until more time is added, or 0 if it never is.</summary>
    public int MovesToGo => control.Moves == 0 ? 0 : control.Moves - (_movesMade % control.Moves);

    /// <summary>Charges for a move. False if the flag fell.</summary>
    public bool TryCharge(TimeSpan elapsed)
    {
        if (elapsed > Left + margin)
        {
            return false;
        }

        Left = (elapsed < Left ? Left - elapsed : TimeSpan.Zero) + control.Increment;
        if (MovesToGo == 1)
        {
            Left += control.Time;
        }

        _movesMade++;
        return true;
    }
}
