namespace Bspsa.Builds.Building;

/// <summary>A build as messages name it. A test's base has flags of its own.</summary>
internal sealed record Side(string Label, bool IsBase = false)
{
    public string Flag(string name) => IsBase ? $"--base-{name}" : $"--{name}";

    public override string ToString() => IsBase ? $"the base {Label}" : Label;
}
