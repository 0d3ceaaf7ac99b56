using Bspsa.Formats.Parameters;
using Bspsa.Planning.Settings;
using Bspsa.Planning.SourceNumbers;

namespace Bspsa.Planning.Requests;

/// <summary>Which parameters are meant. With no file and no pattern, they are those of the engine's own list.</summary>
internal sealed record ParameterRequest
{
    public static readonly ParameterRequest None = new();

    public IReadOnlyList<Given> Patterns { get; init; } = [];

    /// <summary>Where to look for numbers in the source, each as FILE[:FROM-TO].</summary>
    public IReadOnlyList<Given> Selections { get; init; } = [];

    /// <summary>For numbers in the source. Null to go by their costs.</summary>
    public int? Hold { get; private init; }

    public bool NamesAny => HasFile || Patterns is not [] || Selections is not [];

    /// <summary>A file is named, though perhaps not in a way that can be read.</summary>
    private bool HasFile { get; init; }

    private string? Path { get; init; }

    /// <summary>The file's text, if the file itself is on another machine.</summary>
    private Given? Text { get; init; }

    public static ParameterRequest Read(GivenSettings settings) => new()
    {
        HasFile = settings.Has(Keys.Params) || settings.Has(Keys.ParamsText),
        Patterns = settings.All(Keys.Param),
        Selections = settings.All(Keys.Numbers),
        Hold = settings.Whole(Keys.Hold, 1, HoldChoice.LongestHold),
        Path = settings.Path(Keys.Params),
        Text = settings.One(Keys.ParamsText),
    };

    /// <summary>The file's rows. They are null if no file is named, and empty after a mistake.</summary>
    public IReadOnlyList<ListedParameter>? LoadRows(Problems problems)
    {
        if (Text is not null)
        {
            return problems.Attempt(() => ParameterFile.Parse(Text.Text, Text.Where)) ?? [];
        }

        if (Path is not null)
        {
            return problems.Attempt(() => ParameterFile.Read(Path)) ?? [];
        }

        return HasFile ? [] : null;
    }
}
