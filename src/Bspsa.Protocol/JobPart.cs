namespace Bspsa.Protocol;

/// <summary>One of a job's programs: the only one, or a side of a test.</summary>
internal sealed record JobPart(Job Job, bool IsBase)
{
    public EngineProfile? Profile => IsBase ? Job.BaseProfile : Job.Profile;

    public RecipeSpec? Recipe => IsBase ? Job.BaseRecipe : Job.Recipe;

    public IEnumerable<KeyValuePair<string, string>> Options =>
        Job.Games.Options.Concat(IsBase ? Job.Games.MinusOptions : Job.Games.PlusOptions);
}
