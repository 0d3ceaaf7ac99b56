using Bspsa.Matches.Checking;

namespace Bspsa.Reports.Documents;

/// <summary>What <c>check --json</c> prints. Add fields; never rename or remove one.</summary>
internal sealed record CheckDocument(
    bool Deterministic, bool NeedsRestart, int Depth, IReadOnlyList<CheckedParameter> Parameters)
{
    public static CheckDocument Of(CheckReport report) => new(
        report.IsDeterministic,
        report.NeedsRestart,
        report.Depth,
        [
            .. report.Parameters.Select(parameter => new CheckedParameter(
                parameter.Option.Name,
                parameter.Acts ?? true,
                parameter.Acts is not null,
                parameter.NeedsRestart,
                [.. parameter.Failures.Keys.Select(value => Json.Value(value, parameter.Option.Choices))],
                [.. parameter.Failures.Values.Select(fault => $"the engine {fault.Report}")])),
        ]);
}

/// <summary>One that could not be <c>Judged</c> is taken to act. <c>Reports</c> go with <c>FailsAt</c>.</summary>
internal sealed record CheckedParameter(
    string Name,
    bool Acts,
    bool Judged,
    bool NeedsRestart,
    IReadOnlyList<object> FailsAt,
    IReadOnlyList<string> Reports);
