using System.Text;

namespace Bspsa.Matches.Uci;

/// <summary>The <c>setoption</c> lines for one engine, in its own spelling and its declared order.</summary>
internal sealed class OptionScript
{
    private readonly List<(string Command, int Parameter)> _eachPair = [];

    public OptionScript(
        EngineDeclaration engine,
        IEnumerable<KeyValuePair<string, string>> fixedOptions,
        IReadOnlyList<string> parameters,
        bool chess960)
    {
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in fixedOptions)
        {
            // A line break would start a command of its own.
            values[name] = value.ReplaceLineEndings(" ");
        }

        if (chess960)
        {
            values["UCI_Chess960"] = "true";
        }

        Undeclared = [.. parameters.Concat(values.Keys).Where(name => engine.Find(name) is null)];

        // Pondering steals the opponent's core, and an engine's own book replaces the play that we measure.
        values.TryAdd("Ponder", "false");
        values.TryAdd("OwnBook", "false");

        var tuned = parameters.Index()
            .ToDictionary(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);
        var once = new StringBuilder();
        foreach (var option in engine.Options)
        {
            var command = $"setoption name {option.Name}";
            if (tuned.TryGetValue(option.Name, out var index))
            {
                _eachPair.Add(($"{command} value ", index));
                continue;
            }

            if (values.TryGetValue(option.Name, out var value))
            {
                once.Append(option.Type == "button" ? $"{command}\n" : $"{command} value {value}\n");
            }

            // A Stockfish TUNE build may apply its values only when its last option arrives.
            if (ReferenceEquals(option, engine.Options[^1])
                && option is { IsSpin: true, IsSetUp: false, Default: not "" })
            {
                _eachPair.Add(($"{command} value {value ?? option.Default}", -1));
            }
        }

        Once = once.ToString();
    }

    /// <summary>The lines for a new process.</summary>
    public string Once { get; }

    /// <summary>Parameters and fixed options that this engine does not declare.</summary>
    public IReadOnlyList<string> Undeclared { get; }

    public string For(double[] values) => string.Concat(_eachPair.Select(
        line => $"{line.Command}{(line.Parameter < 0 ? "" : ParameterText.Format(values[line.Parameter]))}\n"));
}
