namespace Bspsa.Core;

/// <summary>A parameter's best value so far.</summary>
/// <param name="Value">In bounds, and whole for an integer.</param>
/// <param name="Low">The lower end of the optimum's 95% interval. SPSA gives none.</param>
/// <param name="High">The upper end of that interval.</param>
public sealed record TunedValue(double Value, double? Low, double? High);
