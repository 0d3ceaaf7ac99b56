namespace Bspsa.Reports.Documents;

/// <summary>How the user takes each step that advice names: by a command, or by a button of the dashboard.</summary>
/// <param name="Verify">It follows "with".</param>
/// <param name="Extend">So does this.</param>
/// <param name="GoOn">And this, for a new tune that keeps the games.</param>
/// <param name="Apply">It writes the values.</param>
/// <param name="ApplyGuess">It writes the best guess.</param>
internal sealed record NextSteps(string Verify, string Extend, string GoOn, string Apply, string ApplyGuess)
{
    public static NextSteps InTerminal(StatusDocument tune)
    {
        var isPlain = tune.Name.All(character => char.IsAsciiLetterOrDigit(character) || "-_.".Contains(character));
        var name = isPlain ? tune.Name : "NAME";
        return new NextSteps(
            $"`bspsa verify {name}`",
            tune.Hours is { } hours ? $"`--hours {2 * hours}`" : $"`--pairs {2 * tune.Pairs.Total}`",
            $"`--from {name}`",
            $"`bspsa apply {name}`",
            $"`bspsa apply {name} --best-guess`");
    }

    /// <summary>Only an engine that we have built has a patch.</summary>
    public static NextSteps OnPage(StatusDocument tune)
    {
        var steps = InTerminal(tune) with { Verify = "“Verify”", Extend = "“Extend”", GoOn = "“Go on from it”" };
        const string Patch = "the patch from “Save patch”";
        return tune.Source is null ? steps : steps with { Apply = Patch, ApplyGuess = Patch };
    }
}
