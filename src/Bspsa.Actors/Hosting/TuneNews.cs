using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A change in a hosted tune. With <c>IsClosed</c>, this process has let go of it.</summary>
internal sealed record TuneNews(string Name, TuneStatus? Status, Exception? Failure = null, bool IsClosed = false)
{
    /// <summary>It has just finished or failed, if only in its build. In an improvement, the whole job has.</summary>
    public bool HasEnded { get; init; }

    /// <summary>For a part of an improvement that has closed: the name that is to carry the job on.</summary>
    public string? Next { get; init; }

    /// <summary>While it waits for its engine.</summary>
    public BuildStep? Build { get; init; }

    /// <summary>Its actor has failed, and a coordinator will have it carry on.</summary>
    public bool IsToBeRetried => IsClosed && Status is null && Failure is not null;
}
