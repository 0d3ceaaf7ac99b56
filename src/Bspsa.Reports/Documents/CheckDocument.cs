using Bspsa.Matches.Checking;
using Bspsa.Planning.SourceNumbers;
using Bspsa.Protocol;

namespace Bspsa.Reports.Documents;

/// <summary>What <c>check --json</c> prints. Add fields; never rename or remove one.</summary>
internal sealed record CheckDocument(
    bool Deterministic, bool NeedsRestart, int Depth, IReadOnlyList<CheckedParameter> Parameters)
{
    /// <summary>The numbers in the source that are fit to tune, with the ranges that screening has left them.</summary>
    public IReadOnlyList<CheckedNumber> Numbers { get; init; } = [];

    /// <summary>The other numbers on the same lines.</summary>
    public IReadOnlyList<LeftNumberDocument> Left { get; init; } = [];

    /// <summary>Its path in the cache, if bspsa built it.</summary>
    public string? BuiltEngine { get; init; }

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

    public CheckDocument With(NumberList? numbers) => numbers is null ? this : this with
    {
        Numbers = [.. numbers.Kept.Select(NumberList.SpecOf).Select(CheckedNumber.Of)],
        Left =
        [
            .. numbers.Left.OrderBy(left => (left.Site.Path, left.Site.Line, left.Site.Column))
                .Select(left => new LeftNumberDocument($"{left.Site}", left.Text, left.Why)),
        ],
    };
}

internal sealed record CheckedNumber(string Name, IReadOnlyList<string> Sites, double Value, double Min, double Max)
{
    public static CheckedNumber Of(ParameterSpec number) =>
        new(number.Name, number.Sites, number.Start, number.Min, number.Max);
}

internal sealed record LeftNumberDocument(string Site, string Text, string Why);

/// <summary>One that could not be <c>Judged</c> is taken to act. <c>Reports</c> go with <c>FailsAt</c>.</summary>
internal sealed record CheckedParameter(
    string Name,
    bool Acts,
    bool Judged,
    bool NeedsRestart,
    IReadOnlyList<object> FailsAt,
    IReadOnlyList<string> Reports);
