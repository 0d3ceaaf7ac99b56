using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Numbers;

/// <summary>A parameter that is written into the source. Each of its sites holds <c>Start</c>.</summary>
internal sealed record SitedNumber(string Name, IReadOnlyList<NumberSite> Sites, double Start, bool IsReal);
