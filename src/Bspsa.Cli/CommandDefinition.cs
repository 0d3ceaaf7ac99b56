using Bspsa.Planning.Settings;

namespace Bspsa.Cli;

/// <summary>One command: what it takes, what its help says, and what it does.</summary>
internal sealed record CommandDefinition(
    string Name,
    string Summary,
    string[] Examples,
    Operand? Operand,
    Setting[] Settings,
    Func<Invocation, Task<ExitCode>> Run);

/// <summary>The word after the command.</summary>
internal sealed record Operand(string Name, string Help, bool IsRequired = false)
{
    public static readonly Operand TuneFile = new(
        "FILE", "A HOCON tune file, whose keys are the flags' names. Flags win");
    public static readonly Operand TuneName = new("NAME", "The tune", IsRequired: true);
}

/// <summary>What the user typed.</summary>
internal sealed record Invocation(string? Operand, GivenSettings Flags)
{
    public string Name => Operand ?? throw new InvalidOperationException("This command has no operand.");

    /// <summary>Those of its command that the folder's defaults may give.</summary>
    public IReadOnlyList<Setting> Taken { get; init; } = [];

    /// <summary>
    /// The flags, over the keys of the tune file if one is named, less the <paramref name="ignored"/> keys. The
    /// folder's defaults fill in the rest.
    /// </summary>
    public GivenSettings WithTuneFile(params Setting[] ignored)
    {
        var file = Operand is null ? null : GivenSettings.FromFile(Operand, Keys.All);
        file?.Remove(ignored);
        var settings = file?.OverriddenBy(Flags) ?? Flags;
        FolderDefaults.AddAll(settings, Taken.Except(ignored));
        return settings;
    }
}
