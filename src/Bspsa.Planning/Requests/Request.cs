using Bspsa.Protocol;

namespace Bspsa.Planning.Requests;

/// <summary>
/// What the user asks for. Settings are read into one once, and nothing after that looks at their text or changes it.
/// </summary>
/// <param name="Name">What it is stored under.</param>
/// <param name="Changes">What may differ from one run of it to the next.</param>
internal abstract record Request(string Name, Changes Changes)
{
    /// <summary>Those found in reading it. Planning reports them together with those that need the engine.</summary>
    public IReadOnlyList<string> Mistakes { get; init; } = [];
}

/// <summary>Goes on with whatever is stored under the name.</summary>
internal sealed record ResumeRequest(string Name, Changes Changes) : Request(Name, Changes);

/// <summary>A request that says what is to be played, and so can begin something new.</summary>
internal abstract record PlayingRequest(string Name, Changes Changes, PlayRequest Play) : Request(Name, Changes)
{
    /// <summary>It gives only a name and changes, so it resumes what is stored under that name.</summary>
    public bool IsBare { get; init; }

    /// <summary>The settings as they were written. They are kept, so that the request can be read again.</summary>
    public IReadOnlyList<SettingRecord> Written { get; init; } = [];

    /// <summary>Whether these are its settings, apart from the names that are ignored.</summary>
    public bool WasWrittenAs(IEnumerable<SettingRecord> settings, params IReadOnlyList<string> ignored)
    {
        IEnumerable<(string, string)> Texts(IEnumerable<SettingRecord> records) =>
            records.Where(record => !ignored.Contains(record.Name)).Select(record => (record.Name, record.Text));
        return Texts(Written).SequenceEqual(Texts(settings));
    }
}
