namespace Bspsa.Planning.Settings;

/// <summary>The settings of <c>bspsa test</c>. What is not given for the base is as for the new engine.</summary>
internal static class TestKeys
{
    public static readonly Setting Base = new("base", "PATH", "The engine to beat") { Group = "base" };

    public static readonly Setting BaseRepo = new("base-repo", "DIR|URL", "The base's repository, if it is another")
    {
        Group = "base",
    };

    public static readonly Setting BaseRef = new(
        "base-ref", "REF", "The branch, tag or commit to beat. Default: the merge base with the main branch");

    public static readonly Setting BaseBuild = new("base-build", "COMMAND", "As --build, for the base");

    public static readonly Setting BaseBinary = new("base-binary", "PATH", "As --binary, for the base");

    public static readonly Setting BaseNetwork = new("base-network", "FILE", "As --network, for the base");

    public static readonly Setting BaseBench = new("base-bench", "N|off", "As --bench, for the base");

    public static readonly Setting BaseTc = new("base-tc", "10+0.1", "As --tc, for the base");

    public static readonly Setting NewOption = new(
        "new-option", "NAME=VALUE", "A UCI option for the new engine alone; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting BaseOption = new(
        "base-option", "NAME=VALUE", "A UCI option for the base alone; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting Then = new("then", "40+0.4", "If it passes, play the same test at this clock");

    /// <summary>What sets the two sides apart.</summary>
    public static readonly Setting[] Sides =
        [Base, BaseRef, BaseRepo, BaseBuild, BaseBinary, BaseNetwork, BaseBench, BaseTc, NewOption, BaseOption];

    public static readonly Setting[] All =
    [
        Keys.Name with { Help = "The test's name. Default: made from the two sides and the settings" },
        .. Sides,
        Keys.Sprt,
        Then,
        Keys.Pairs with { Help = "Play this many pairs; with --sprt, at most this many. Default: --sprt 0,5" },
        .. Keys.Play.Except([Keys.Judge, Keys.Params, Keys.Pairs]),
        Keys.AcceptChangedFiles,
        Keys.Priority,
    ];
}
