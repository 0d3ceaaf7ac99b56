namespace Bspsa.Core;

internal static class NumberedNames
{
    /// <summary>The names to try until one is free: <c>NAME</c>, <c>NAME-2</c>, <c>NAME-3</c> and so on.</summary>
    public static IEnumerable<string> From(string name) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? name : $"{name}-{number}");
}
