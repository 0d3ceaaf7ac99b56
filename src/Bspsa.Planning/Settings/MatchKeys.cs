namespace Bspsa.Planning.Settings;

/// <summary>The settings that give the two sides of <c>bspsa match</c> their values.</summary>
internal static class MatchKeys
{
    public static readonly Setting Plus = new("plus", "NAME=VALUE", "A value for the plus side; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting Minus = new("minus", "NAME=VALUE", "A value for the minus side; repeat for more")
    {
        IsRepeatable = true,
    };

    public static readonly Setting PlusParams = new(
        "plus-params", "FILE", "A parameter file or an export, whose start values the plus side takes");

    public static readonly Setting MinusParams = new("minus-params", "FILE", "The same for the minus side");
}
