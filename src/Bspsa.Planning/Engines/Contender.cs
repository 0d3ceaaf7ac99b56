using Bspsa.Core;
using Bspsa.Formats.Text;
using Bspsa.Matches;
using Bspsa.Matches.Checking;
using Bspsa.Matches.Games;
using Bspsa.Matches.Uci;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>An engine with the options that it plays with, to be asked questions before any game.</summary>
internal sealed record Contender(ProgramSpec Program, EngineDeclaration Engine, GameRules Rules)
{
    public Contender With(IEnumerable<KeyValuePair<string, string>> options) =>
        WithOnly(Without(options.Select(one => one.Key)).Rules.Options.Concat(options));

    public Contender Without(IEnumerable<string> names) =>
        WithOnly(Rules.Options.ExceptBy(names, one => one.Key, StringComparer.OrdinalIgnoreCase));

    public LimitProbe Probe(CancellationToken cancellation) => new(Program.ToLaunch(), Rules, cancellation);

    /// <summary>For fixed searches, in which threads would race, and a large table is slow to clear.</summary>
    public Subject ToSubject(IReadOnlyList<TunedOption>? options = null, IReadOnlyList<Parameter>? parameters = null)
    {
        var smaller = StarterFiles.SetUp(Engine).Where(one => !IsAtMost(one.Name, one.Value));
        var rules = With(smaller.ToDictionary(one => one.Name, one => Numbers.Format(one.Value))).Rules;
        return new Subject(Program.ToLaunch(), rules, options ?? [], parameters ?? []);
    }

    private bool IsAtMost(string option, double limit) =>
        UciOption.ParseNumber(Rules.Options.GetValueOrDefault(option, Engine.Find(option)!.Default)) <= limit;

    private Contender WithOnly(IEnumerable<KeyValuePair<string, string>> options) =>
        this with { Rules = Rules with { Options = options.ToDictionary() } };
}
