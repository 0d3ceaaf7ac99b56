using System.Text;

namespace Bspsa.Matches.Uci;

/// <summary>The <c>setoption</c> lines for one engine, in its own spelling and its declared order.</summary>
internal sealed class OptionScript
{
    private readonly List<(UciOption Option, int Parameter)> _tuned = [];
    private readonly IReadOnlyList<TunedOption> _parameters;
    private readonly string _last = "";

    public OptionScript(
        EngineDeclaration engine,
        IEnumerable<KeyValuePair<string, string>> fixedOptions,
        IReadOnlyList<TunedOption> parameters,
        bool chess960)
    {
        _parameters = parameters;
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in fixedOptions)
        {
            values[name] = value;
        }

        if (chess960)
        {
            values["UCI_Chess960"] = "true";
        }

        var tuned = parameters.Index().Where(parameter => !parameter.Item.IsBuiltIn).ToDictionary(
            parameter => parameter.Item.Name, parameter => parameter.Index, StringComparer.OrdinalIgnoreCase);
        Undeclared = [.. tuned.Keys.Concat(values.Keys).Where(name => engine.Find(name) is null)];

        // Pondering steals the opponent's core, and an engine's own book replaces the play that we measure.
        values.TryAdd("Ponder", "false");
        values.TryAdd("OwnBook", "false");

        var once = new StringBuilder();
        foreach (var option in engine.Options)
        {
            if (tuned.TryGetValue(option.Name, out var index))
            {
                _tuned.Add((option, index));
                continue;
            }

            if (values.TryGetValue(option.Name, out var value))
            {
                once.Append(option.Type == "button" ? $"setoption name {option.Name}\n" : Line(option, value));
            }

            // A Stockfish TUNE build may apply its values only when its last option arrives.
            if (ReferenceEquals(option, engine.Options[^1])
                && option is { IsSpin: true, IsSetUp: false, Default: not "" })
            {
                _last = Line(option, value ?? option.Default);
            }
        }

        Once = once.ToString();
    }

    /// <summary>The lines for a new process.</summary>
    public string Once { get; }

    /// <summary>Parameters and fixed options that this engine does not declare.</summary>
    public IReadOnlyList<string> Undeclared { get; }

    /// <summary>The lines for a set of values: all, or those that differ from <paramref name="sent"/>.</summary>
    public string For(double[] values, double[]? sent = null)
    {
        var lines = new StringBuilder();
        foreach (var (place, (option, i)) in _tuned.Index())
        {
            if (values[i] != sent?[i] || place == _tuned.Count - 1)
            {
                lines.Append(Line(option, _parameters[i].Text(values[i])));
            }
        }

        return lines.Append(_last).ToString();
    }

    // A line break would start a command of its own.
    private static string Line(UciOption option, string value) =>
        $"setoption name {option.Name} value {option.Spell(value.ReplaceLineEndings(" "))}\n";
}
