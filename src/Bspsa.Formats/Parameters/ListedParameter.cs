using Bspsa.Core;

namespace Bspsa.Formats;

/// <summary>A parameter with where it was listed, as FILE:LINE, for messages from later checks.</summary>
internal sealed record ListedParameter(Parameter Parameter, string Where);
