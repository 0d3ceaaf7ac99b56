namespace Bspsa.Formats.Text;

/// <summary>A line of a file, with its number from 1.</summary>
internal readonly record struct Line(int Number, string Text);
