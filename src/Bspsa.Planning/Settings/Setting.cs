namespace Bspsa.Planning.Settings;

/// <summary>A flag, and the key of the same name in a tune file. With no <c>Placeholder</c>, it is a switch.</summary>
internal sealed record Setting(string Name, string? Placeholder, string Help)
{
    public bool IsRepeatable { get; init; }

    /// <summary>
    /// Settings in one group are alternatives, so a flag for one sets aside a tune file's key for another.
    /// </summary>
    public string? Group { get; init; }

    public string Flag => $"--{Name}";

    // A command may word the help in its own way, and it is still the same setting.
    public bool Equals(Setting? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}

/// <summary>
/// A value as the user wrote it, where (for messages), and the folder that a path in it is relative to.
/// </summary>
internal sealed record Given(string Text, string Where, string Directory);
