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

    /// <summary>
    /// The flags, over the keys of the tune file if one is named, less the <paramref name="ignored"/> keys.
    /// </summary>
    public GivenSettings WithTuneFile(params Setting[] ignored)
    {
        if (Operand is null)
        {
            return Flags;
        }

        var file = GivenSettings.FromFile(Operand);
        file.Remove(ignored);
        return file.OverriddenBy(Flags);
    }
}
