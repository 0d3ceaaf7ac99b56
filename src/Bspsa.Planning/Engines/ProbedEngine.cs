using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>An engine that has been started once, and has declared its options.</summary>
internal sealed record ProbedEngine(ProgramSpec Program, EngineDeclaration Declaration)
{
    /// <summary>The network that the user gave it. Its text is a full path.</summary>
    public Given? Network { get; init; }

    /// <summary>For the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static ProbedEngine Of(ProgramSpec program, TimeSpan timeout, CancellationToken cancellation) =>
        new(program, EngineProbe.Declaration(program.ToLaunch(), timeout, cancellation));

    /// <summary>The option that gives it its network, unless the build has put that inside it.</summary>
    public IEnumerable<Given> NetworkOption(Problems problems)
    {
        if (Network is null)
        {
            return [];
        }

        var hasOption = Declaration.Find(NetworkCheck.Option) is not null;
        if (Program.Source?.Recipe.ToRecipe().StockfishNetwork is { } beside)
        {
            var isBeside = File.Exists(Path.Combine(Program.Directory, beside));
            return hasOption && isBeside ? [Network with { Text = $"{NetworkCheck.Option}={beside}" }] : [];
        }

        if (!hasOption)
        {
            problems.Add($"{Network.Where}: {Declaration.Name} has no option {NetworkCheck.Option}; "
                + "build it with --repo, or give --option");
            return [];
        }

        if (!File.Exists(Network.Text))
        {
            problems.Add($"{Network.Where}: there is no file {Network.Text}");
            return [];
        }

        return [Network with { Text = $"{NetworkCheck.Option}={Network.Text}" }];
    }
}
