using Bspsa.Planning.Settings;

namespace Bspsa.Planning.Requests;

/// <summary>Which setting gives each fact about one side's engine.</summary>
internal sealed record EngineKeys(
    Setting Engine,
    Setting Repo,
    Setting Ref,
    Setting Build,
    Setting Binary,
    Setting Bench,
    Setting BuildTimeout,
    Setting Network,
    Setting Define)
{
    public static readonly EngineKeys Own = new(
        Keys.Engine, Keys.Repo, Keys.Ref, Keys.Build, Keys.Binary, Keys.Bench, Keys.BuildTimeout, Keys.Network,
        Keys.Define);

    /// <summary>Nobody can give it, so it always reads as absent.</summary>
    private static readonly Setting Absent = new("", null, "");

    public bool IsBase { get; private init; }

    /// <summary>Those that mean nothing without a repository.</summary>
    public Setting[] Building => [Ref, Build, Binary, Bench, BuildTimeout, Define];

    /// <summary>A test's base has its own setting if that is given, or else the new engine's where it fits.</summary>
    public static EngineKeys OfBase(GivenSettings settings)
    {
        Setting Choose(Setting own, Setting shared, bool isShared) => settings.Has(own) || !isShared ? own : shared;

        var isBuilt = settings.Has(TestKeys.BaseRepo) || (settings.Has(Keys.Repo) && !settings.Has(TestKeys.Base));
        var isSameCommit = isBuilt && !settings.Has(TestKeys.BaseRepo) && !settings.Has(TestKeys.BaseRef)
            && TestKeys.Sides.Any(settings.Has);
        var isBenchOff = GivenSettings.ParseSwitch(settings.Text(Keys.Bench) ?? "") == false;
        return new EngineKeys(
            Choose(TestKeys.Base, Keys.Engine, isShared: !isBuilt),
            Choose(TestKeys.BaseRepo, Keys.Repo, isShared: isBuilt),
            Choose(TestKeys.BaseRef, Keys.Ref, isShared: isSameCommit),
            Choose(TestKeys.BaseBuild, Keys.Build, isShared: isBuilt),
            Choose(TestKeys.BaseBinary, Keys.Binary, isShared: isBuilt),
            Choose(TestKeys.BaseBench, Keys.Bench, isShared: isSameCommit || (isBuilt && isBenchOff)),
            isBuilt ? Keys.BuildTimeout : Absent,
            Choose(TestKeys.BaseNetwork, Keys.Network, isShared: true),
            isBuilt ? Keys.Define : Absent)
        {
            IsBase = true,
        };
    }
}
