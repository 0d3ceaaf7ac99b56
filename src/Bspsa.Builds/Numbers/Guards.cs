using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Numbers;

/// <summary>
/// Finds the bounds that keep an index within its array. A larger one reads beyond it, often with no crash.
/// </summary>
internal static class Guards
{
    /// <summary>The variable that the value keeps small, and that is then used as an index; or else null.</summary>
    public static string? GuardedName(Spot spot, NameUses uses)
    {
        var outline = spot.Outline;
        var rest = new Run(spot.Token, outline.Body(spot.Token)?.To ?? spot.Statement.To);
        if (Vocabulary.Bounds.IsIn(spot.Callee))
        {
            var clamped = spot.AssignedName();
            return uses.IsIndexIn(outline, clamped, rest) ? clamped : null;
        }

        var name = spot.ComparedName;
        if (name == "" || spot.Code[spot.First - 2].Code == "]")
        {
            return null;
        }

        var body = Branches.Controlled(spot);
        var guarded = new Run(spot.Statement.From, body?.To ?? spot.Statement.To);
        var keepsSmall = spot.Before is "<" or "<=" || spot.After is ">" or ">=";
        if (keepsSmall)
        {
            // A flag that is worked out here may guard an index further on.
            var isFlag = body is null && spot.AssignedName() != "" && !Vocabulary.Depths.Ends(name);
            return uses.IsIndexIn(outline, name, isFlag ? rest : guarded) ? name : null;
        }

        if (body is null)
        {
            // The other arm of a choice, or the rest of a condition, sees only the smaller values.
            return uses.IsIndexIn(outline, name, guarded) ? name : null;
        }

        return TurnsAwayAllLarger(spot, body.Value, name) && uses.IsIndexIn(outline, name, rest) ? name : null;
    }

    /// <summary>
    /// As <c>if (depth &gt; 6) return</c> and <c>if (depth &gt; 63) depth = 63</c> do, and any <c>else</c>.
    /// </summary>
    private static bool TurnsAwayAllLarger(Spot spot, Run body, string name)
    {
        var code = spot.Code;
        var start = spot.Statement.From;
        var hasOtherTerms = Enumerable.Range(start, body.From - start).Any(token => code[token].Code is "&&" or "and");
        var first = code[body.From].Code == "{" ? body.From + 1 : body.From;
        var leaves = code[first].Code is "return" or "continue" or "break" || code[body.To + 1].Code == "else";
        return !hasOtherTerms && (leaves || (code[first].Code == name && code[first + 1].Code == "="));
    }
}
