namespace Bspsa.Matches;

/// <summary>An option that gets a value for each pair. With <c>Choices</c>, a value is a place among them.</summary>
internal sealed record TunedOption(string Name, IReadOnlyList<string> Choices)
{
    public TunedOption(string name)
        : this(name, [])
    {
    }

    /// <summary>
    /// It is a number in the source. The build has its value, so that is only reported and never sent.
    /// </summary>
    public bool IsBuiltIn { get; init; }

    public string Text(double value) => Choices.Count > 0 ? Choices[(int)value] : ParameterText.Format(value);
}
