namespace Bspsa.Reports.Improving;

internal enum StepKind
{
    /// <summary>The tune, or a test, has pairs left to play.</summary>
    Play,

    /// <summary>The tuned values are to be written into the commit, and its test begun.</summary>
    Commit,

    /// <summary>The commit has passed, and its test at the longer clock is to be begun.</summary>
    Confirm,

    /// <summary>The commit has stood both tests, and is to get its branch.</summary>
    Deliver,

    /// <summary>The hours have grown, and the tune is to get its share of them.</summary>
    NewRound,
}

/// <summary>What an improvement has to do next.</summary>
/// <param name="Kind">What that is.</param>
/// <param name="Name">Whoever writes this stored name does it.</param>
/// <param name="IsHalted">It is paused or cancelled, or has failed, and so waits for the user.</param>
internal sealed record JobStep(StepKind Kind, string Name, bool IsHalted = false)
{
    /// <summary>It needs no engine, and is done whenever its name is let go of.</summary>
    public bool IsInstant => Kind is StepKind.Deliver or StepKind.NewRound;

    public bool Repeats(JobStep? last) => Kind == last?.Kind && Name == last.Name;
}
