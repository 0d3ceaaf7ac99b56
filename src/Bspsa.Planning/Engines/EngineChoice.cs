using Bspsa.Matches.Uci;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning.Engines;

/// <summary>Finds or builds the engine that the settings name.</summary>
internal static class EngineChoice
{
    public static bool IsNamed(GivenSettings settings) => settings.Has(Keys.Engine) || settings.Has(Keys.Repo);

    /// <summary>
    /// Finds the mistakes that need no build, and notes them in the settings. Returns how to get the engine, given
    /// the family of compilers to use in place of its own; or null after a mistake.
    /// </summary>
    public static Func<string?, ProgramSpec>? Prepare(
        GivenSettings settings, ICollection<string> notes, ProgramSpec? stored, CancellationToken cancellation)
    {
        if (settings.One(Keys.Engine) is { } named)
        {
            foreach (var given in Keys.Building.Select(settings.One).OfType<Given>())
            {
                settings.Complain(given, $"is for an engine that bspsa builds; give --repo in place of {named.Where}");
            }

            var program = settings.Attempt(
                () => ProgramLocator.Engine(named, settings.All(Keys.EngineArg).Select(given => given.Text)));
            return program is null ? null : _ => program;
        }

        var pending = settings.Attempt(() => SourcePlanner.Prepare(settings, stored?.Source, notes, cancellation));
        return pending is null ? null : compiler =>
        {
            pending.Source.Recipe.Compiler = compiler ?? pending.Source.Recipe.Compiler;
            return pending.Build(notes, cancellation);
        };
    }

    /// <summary>Null after a mistake, which is noted in the settings.</summary>
    public static (ProgramSpec Program, EngineDeclaration Engine)? Read(
        GivenSettings settings, TuneSpec spec, ProgramSpec? stored, CancellationToken cancellation)
    {
        var obtain = Prepare(settings, spec.Notes, stored, cancellation);
        var program = obtain is null ? null : settings.Attempt(() => obtain(null));
        var engine = program is null
            ? null
            : settings.Attempt(() => EngineProbe.Declaration(program.ToLaunch(), spec.Timeout, cancellation));
        return engine is null ? null : (program!, engine);
    }

    /// <summary>The option that gives the engine its network, unless the build has put that inside it.</summary>
    public static IEnumerable<Given> Network(GivenSettings settings, ProgramSpec program, EngineDeclaration engine)
    {
        if (settings.One(Keys.Network) is not { } given || settings.Path(Keys.Network) is not { } path)
        {
            return [];
        }

        var hasOption = engine.Find(NetworkCheck.Option) is not null;
        if (program.Source?.Recipe.ToRecipe().StockfishNetwork is { } beside)
        {
            return hasOption && File.Exists(Path.Combine(program.Directory, beside))
                ? [given with { Text = $"{NetworkCheck.Option}={beside}" }]
                : [];
        }

        if (hasOption && File.Exists(path))
        {
            return [given with { Text = $"{NetworkCheck.Option}={path}" }];
        }

        settings.Complain(hasOption
            ? $"{given.Where}: there is no file {path}"
            : $"{given.Where}: {engine.Name} has no option {NetworkCheck.Option}; build it with --repo, or give "
                + "--option");
        return [];
    }

    /// <summary>A stored engine as it is now. One that the cache has lost is built again.</summary>
    public static ProgramSpec Reopen(ProgramSpec stored, Action<string> onStep, CancellationToken cancellation)
    {
        if (stored.Source is { } source)
        {
            return SourcePlanner.Restore(source, onStep, cancellation);
        }

        var program = stored.Clone();
        program.Digest = ProgramLocator.Digest(program);
        program.Files.Clear();
        return program;
    }
}
