using Bspsa.Protocol;
using Bspsa.Tunes;

namespace Bspsa.Actors.Hosting;

/// <summary>A change in a hosted tune. With <c>IsClosed</c>, this process has let go of it.</summary>
internal sealed record TuneNews(string Name, TuneStatus? Status, Exception? Failure = null, bool IsClosed = false)
{
    /// <summary>It has just finished or failed, or its build has failed.</summary>
    public bool HasEnded { get; init; }

    /// <summary>While it waits for its engine.</summary>
    public BuildStep? Build { get; init; }

    /// <summary>Its actor has failed, and a coordinator will have it carry on.</summary>
    public bool IsToBeRetried => IsClosed && Status is null && Failure is not null;
}
