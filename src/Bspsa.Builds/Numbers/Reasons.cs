namespace Bspsa.Builds.Numbers;

/// <summary>Why a number is left, in the words that the user reads.</summary>
internal static class Reasons
{
    public const string Unwritable = "a form of number that bspsa does not write";
    public const string Directive = "a condition for the compiler, or an attribute";
    public const string Bits = "a mask, a shift or a remainder";
    public const string Equality = "a code, since it is tested for equality";
    public const string Index = "an index or a size";
    public const string Loop = "a bound of a loop";
    public const string Offset = "an offset";
    public const string Guard = "a guard of memory";
    public const string Output = "output, or a check";
    public const string Chore = "no part of how the engine plays";
    public const string ChessRule = "a rule of chess";
    public const string Board = "a square, a piece or a colour";
    public const string Code = "a code";
    public const string Sentinel = "a sentinel, or a bound of scores";
    public const string Limit = "a limit or a setting";
    public const string Scale = "a scale";
    public const string Small = "too small to tune";
    public const string RangeOfRow = "a bound or a step of a parameter";
    public const string NoRoom = "at a bound, with no room to move";
    public const string Map = "a table of indices or codes";
    public const string Fitted = "a coefficient of a fitted curve";
    public const string MixedTwins = "the twin of a number of another type";
    public const string NoSign = "not seen to be a heuristic; name its lines to tune it";
    public const string LargeTable = "in a large table; name its lines to tune it";
}
