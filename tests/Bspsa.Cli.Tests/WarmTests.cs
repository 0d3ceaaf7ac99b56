namespace Bspsa.Cli.Tests;

/// <summary>
/// Tests of what commands say and do, whose <c>Work.Run</c> goes to a <see cref="WarmBspsa"/>. <c>Work.Start</c> and
/// <c>Work.RunAlone</c> still start the real program, as a test must that is about its start, its end or its trimming.
/// </summary>
public abstract class WarmTests : WorkspaceTests
{
    protected WarmTests() => Work.Runner = WarmBspsa.Run;
}
