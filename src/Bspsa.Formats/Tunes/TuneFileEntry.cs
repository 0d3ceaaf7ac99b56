namespace Bspsa.Formats.Tunes;

/// <summary>One setting of a tune file. A repeated key gives several entries.</summary>
/// <param name="Key">In lower case, with <c>-</c> for <c>_</c>.</param>
/// <param name="Values">A scalar, an array's items, or NAME=VALUE for each member of an object.</param>
/// <param name="Line">Where the key stands.</param>
internal sealed record TuneFileEntry(string Key, IReadOnlyList<string> Values, int Line);
