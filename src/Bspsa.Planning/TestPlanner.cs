using Bspsa.Builds.Caching;
using Bspsa.Core;
using Bspsa.Matches.Uci;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Settings;
using Bspsa.Protocol;

namespace Bspsa.Planning;

/// <summary>Turns settings into a test of one build, the plus side, against another. Its calls block.</summary>
internal static class TestPlanner
{
    private const int LongestSideName = 30;

    /// <summary>These may change while a test stays the same.</summary>
    private static readonly Setting[] Adjustable =
        [Keys.Name, Keys.Pairs, Keys.Timeout, Keys.Pgn, Keys.AcceptChangedFiles, Keys.Priority, Keys.BuildTimeout];

    /// <summary>By default, the same sides and settings have the same name, and so resume.</summary>
    public static string Name(GivenSettings settings, CancellationToken cancellation)
    {
        if (settings.Has(Keys.Name))
        {
            return TuneName.Read(settings);
        }

        var sides = new[] { settings, BaseSettings(settings) };
        string[] facts =
        [
            .. sides.Select(side => side.One(Keys.Engine) is { } engine
                ? ProgramLocator.Engine(engine, []).Digest
                : SourcePlanner.Commit(side, cancellation)),
            .. sides.Select(side => side.Path(Keys.Network)).OfType<string>()
                .Select(network => ProgramLocator.Digest(network, "the network")),
            .. TestKeys.All.Except(Adjustable).SelectMany(key => settings.All(key).Select(one => key.Flag + one.Text)),
        ];
        var names = sides.Select(side => TuneName.Stem(
            side.Text(Keys.Engine) is { } engine
                ? Path.GetFileNameWithoutExtension(engine)
                : SourcePlanner.Ref(side).Replace('/', '-'),
            LongestSideName));
        return $"{string.Join("-vs-", names)}-{BuildCache.Hash(facts)[..6]}";
    }

    public static TunePlan Plan(GivenSettings settings, string name, TuneSpec? stored, CancellationToken cancellation)
    {
        if (stored is { IsTest: false })
        {
            throw new InputException($"'{name}' is a tune, and no test; give another --name");
        }

        if (stored is not null && !settings.Present.Intersect(TestKeys.All).Except(Adjustable).Any())
        {
            return TunePlanner.Resume(stored, settings, cancellation);
        }

        settings.Record(TestKeys.All, isTest: true);
        var other = BaseSettings(settings);
        var sprt = VerificationPlanner.ReadSprt(settings);
        if (!settings.Has(Keys.Pairs))
        {
            sprt ??= VerificationPlanner.DefaultSprt;
            settings.Add(Keys.Pairs, [new Given($"{VerificationPlanner.MostSequentialPairs}", "", "")]);
        }

        var baseClock = GameSettings.Clock(settings, TestKeys.BaseTc);
        if (baseClock is not null && !settings.Has(Keys.Tc))
        {
            settings.Complain(settings.One(TestKeys.BaseTc)!, "needs --tc, for the new engine");
        }

        // A mistake in the base should not wait for the new engine's build.
        List<string> notes = [];
        var obtainBase = EngineChoice.Prepare(other, notes, stored?.BaseProgram, cancellation);
        other.ThrowIfAnyProblem();
        var play = PlayPlan.Read(settings, stored, cancellation);
        settings.ThrowIfAnyProblem();
        var spec = play.Spec;
        (spec.Comparison, spec.Games.BaseClock) = (new ComparisonSpec { Sprt = sprt }, baseClock);
        using var held = Job.Of(spec).HoldBuilds();
        var program = spec.BaseProgram = obtainBase!(spec.Program.Source?.Recipe.Compiler);
        var engine = EngineProbe.Declaration(program.ToLaunch(), spec.Timeout, cancellation);
        spec.Notes.Add(notes);

        // The network is the new side's own, and every other option must suit both.
        spec.Games.Options.Clear();
        spec.Games.Options.Add(new EngineOptions(play.Engine!, settings).Read(settings.All(Keys.Option)));
        new EngineOptions(engine, settings).Read(settings.All(Keys.Option));
        spec.Games.PlusOptions.Add(new EngineOptions(play.Engine!, settings).Read(
            [.. EngineChoice.Network(settings, spec.Program, play.Engine!), .. settings.All(TestKeys.NewOption)]));
        spec.Games.MinusOptions.Add(new EngineOptions(engine, settings).Read(
            [.. EngineChoice.Network(other, program, engine), .. settings.All(TestKeys.BaseOption)]));
        other.ThrowIfAnyProblem();
        var plan = play.Complete(settings, cancellation);
        var minus = Contender.Of(spec, program, engine).With(spec.Games.MinusOptions);
        spec.Notes.Add(LimitCheck.Run(minus, "the base", cancellation));
        spec.Notes.Add(NetworkCheck.Doubt(minus, "the base", other.Path(Keys.Network), cancellation));
        CheckBase(settings, spec, engine);
        var plus = Contender.Of(spec, spec.Program, play.Engine!).With(spec.Games.PlusOptions);
        NetworkCheck.RequireDifference(plus, minus, cancellation);
        TunePlanner.Continue(settings, plan, name, stored);
        spec.Check = null;
        return plan with { Request = settings.Request };
    }

    private static void CheckBase(GivenSettings settings, TuneSpec spec, EngineDeclaration engine)
    {
        var games = spec.Games;
        GameOptions.RefuseVariants(settings, engine, games);
        if (games.Chess960 && engine.Find("UCI_Chess960") is null)
        {
            settings.Complain($"the base, {engine.Name}, has no UCI_Chess960 option, so it cannot play Chess960");
        }

        OptionFiles.Record(engine, spec.BaseProgram, games, games.MinusOptions);
        var notes = spec.Notes.Distinct().ToList();
        spec.Notes.Clear();
        spec.Notes.AddRange(notes);
        if (spec.Program.Digest == spec.BaseProgram.Digest && games.PlusOptions.Equals(games.MinusOptions)
            && games.BaseClock is null)
        {
            spec.Notes.Add("the two sides are the same engine with the same settings");
        }
    }

    /// <summary>The base's settings, under the keys that name an engine.</summary>
    private static GivenSettings BaseSettings(GivenSettings settings)
    {
        if (!EngineChoice.IsNamed(settings) || !TestKeys.Sides.Any(settings.Has))
        {
            settings.Complain(
                "say what to test: give --engine NEW --base OLD, or --repo DIR|URL --ref NEW --base-ref OLD");
        }

        settings.ThrowIfAnyProblem();
        var other = new GivenSettings { IsBase = true, Request = settings.Request };
        (other.OnStep, other.OnBuild) = (settings.OnStep, settings.OnBuild);
        var isBuilt = settings.Has(TestKeys.BaseRepo) || (settings.Has(Keys.Repo) && !settings.Has(TestKeys.Base));
        void Take(Setting key, Setting? own, bool isShared) => other.Add(
            key, own is not null && settings.Has(own) ? settings.All(own) : isShared ? settings.All(key) : []);
        var isSameSource = isBuilt && !settings.Has(TestKeys.BaseRepo) && !settings.Has(TestKeys.BaseRef);
        Take(Keys.Engine, TestKeys.Base, !isBuilt);
        Take(Keys.Repo, TestKeys.BaseRepo, isBuilt);
        Take(Keys.Ref, TestKeys.BaseRef, isSameSource);
        Take(Keys.Bench, TestKeys.BaseBench, isSameSource || (isBuilt && IsOff(settings.Text(Keys.Bench))));
        Take(Keys.Build, TestKeys.BaseBuild, isBuilt);
        Take(Keys.Binary, TestKeys.BaseBinary, isBuilt);
        Take(Keys.BuildTimeout, null, isBuilt);
        Take(Keys.Network, TestKeys.BaseNetwork, isShared: true);
        Take(Keys.EngineArg, null, isShared: true);
        return other;
    }

    private static bool IsOff(string? text) => GivenSettings.ParseSwitch(text ?? "") == false;
}
