using System.Globalization;
using System.Text.RegularExpressions;
using Bspsa.Core;
using Bspsa.Formats.Text;

namespace Bspsa.Builds.Numbers;

/// <summary>What <c>--numbers FILE[:FROM-TO]</c> names. <c>Pattern</c> is a path or a glob.</summary>
internal sealed partial record NumberSelection(string Pattern, (int From, int To)? Lines = null)
{
    private const string Advice = "write FILE or FILE:FROM-TO, such as src/search.c:120-180";

    public bool IsGlob => Pattern.AsSpan().ContainsAny("*?[{");

    /// <summary><c>FILE:120</c> is that one line.</summary>
    /// <exception cref="InputException">It names no file, or its lines are no range.</exception>
    public static NumberSelection Parse(string text)
    {
        var match = Shape().Match(text.Trim());
        var pattern = match.Groups["file"].Value.Replace('\\', '/');
        if (!match.Success || pattern == "" || MistypedLines().IsMatch(pattern))
        {
            throw new InputException($"--numbers {Mistakes.Quote(text)} is not understood; {Advice}");
        }

        if (!match.Groups["from"].Success)
        {
            return new NumberSelection(pattern);
        }

        var from = int.Parse(match.Groups["from"].ValueSpan, CultureInfo.InvariantCulture);
        var last = match.Groups["to"];
        var to = last.Success ? int.Parse(last.ValueSpan, CultureInfo.InvariantCulture) : from;
        if (from < 1 || to < from)
        {
            throw new InputException(
                $"--numbers {Mistakes.Quote(text)} names no lines; count them from 1, and put the lower first");
        }

        return new NumberSelection(pattern, (from, to));
    }

    public bool Covers(int line) => Lines is not var (from, to) || (from <= line && line <= to);

    public override string ToString() => Lines is var (from, to) ? $"{Pattern}:{from}-{to}" : Pattern;

    [GeneratedRegex(@"^(?<file>\P{Cc}*?)(:(?<from>[0-9]{1,9})([-\u2013](?<to>[0-9]{1,9}))?)?\z")]
    private static partial Regex Shape();

    [GeneratedRegex(@":[-0-9.,: ]*\z")]
    private static partial Regex MistypedLines();
}
