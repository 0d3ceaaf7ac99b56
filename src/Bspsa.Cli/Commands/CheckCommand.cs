using Bspsa.Cli.Display;
using Bspsa.Formats.Text;
using Bspsa.Matches.Checking;
using Bspsa.Planning;
using Bspsa.Planning.Engines;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;

namespace Bspsa.Cli.Commands;

internal static class CheckCommand
{
    public static readonly CommandDefinition Definition = new(
        "check",
        "Say which parameters change the search, need a restart, or crash the engine at an end of their range",
        [
            "check --engine ./my-engine --param '*'", "check --repo . --numbers src/search.c --tc 8+0.08",
            "check config/toga.conf --json",
        ],
        Operand.TuneFile,
        [
            .. Keys.Program, Keys.Option, Keys.Params, Keys.Param, Keys.Numbers, .. Keys.Limits,
            Keys.Chess960, Keys.Timeout, Terminal.JsonFlag,
        ],
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        // A check plays no games.
        var settings = invocation.WithTuneFile(Keys.Pairs, Keys.Hours, Keys.Book, Keys.Plies, Keys.Pgn, Keys.Hold);
        var request = CheckRequest.Read(settings);
        var plan = new Planner(isForWorkers: false).Plan(request, stored: null, new PlanningContext(Terminal.Say));
        Terminal.Remark(plan.Notes(), []);
        var report = ParameterCheck.Run(
            plan, CheckEffort.Full, step => Terminal.Say($"check: {step}"), CancellationToken.None);
        var built = plan.Spec.Program.Source is null ? null : plan.Spec.Program.Path;
        var document = CheckDocument.Of(report).With(plan.Numbers) with { BuiltEngine = built };
        string[] builtLines = built is null ? [] : [$"The built engine is {built}"];
        IEnumerable<string> optionLines = report.Parameters is [] ? [] : Lines(report);
        Terminal.Print(settings, document, () => [.. optionLines, .. NumberLines(document), .. builtLines]);
        if (!report.IsDeterministic && settings.Switch(Terminal.JsonFlag))
        {
            Terminal.Remark([], [ParameterCheck.CannotJudge]);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static IEnumerable<string> Lines(CheckReport report) =>
    [
        .. TextTable.Lines(
            ["parameter ", "changes the search ", "needs a restart ", "fails at "],
            [
                .. report.Parameters.Select(parameter => new[]
                {
                    parameter.Option.Name,
                    parameter.Acts switch { true => "yes", false => "not seen", null => "cannot tell" },
                    parameter.NeedsRestart ? "YES" : parameter.Acts == true ? "no" : "",
                    string.Join(", ", parameter.Failures.Keys.Select(parameter.Option.Text)),
                }),
            ]),
        "",
        .. Conclusions(report).DefaultIfEmpty("Every parameter changes the search, and no end of a range fails."),
    ];

    private static IEnumerable<string> NumberLines(CheckDocument check)
    {
        var kept = check.Numbers.Select(number => new[]
        {
            number.Name, string.Join(' ', number.Sites), Numbers.Format(number.Value), Numbers.Format(number.Min),
            Numbers.Format(number.Max),
        });
        var left = check.Left.Select(number => new[] { number.Site, number.Text, number.Why });
        return
        [
            .. check.Left is [] ? [] : TextTable.Lines(["left alone ", "number ", "why "], [.. left]).Append(""),
            .. check.Numbers is [] ? [] : TextTable.Lines(["to tune ", "site ", "value", "min", "max"], [.. kept]),
        ];
    }

    private static IEnumerable<string> Conclusions(CheckReport report)
    {
        if (!report.IsDeterministic)
        {
            yield return $"Two fresh processes searched differently: {ParameterCheck.CannotJudge}.";
        }

        if (report.Parameters.Count(parameter => parameter.Acts == false) is > 0 and var idle)
        {
            yield return $"{idle} of {report.Parameters.Count} changed no search to depth {report.Depth}, as deep as "
                + "the games go, at either end of the range: check that they are wired up. "
                + $"{ParameterCheck.MayNotShow}.";
        }

        if (report.NeedsRestart)
        {
            yield return "A running engine does not take a new value as a fresh process does. A tune will start new "
                + "processes for each set of values; --restart on makes sure of it.";
        }

        foreach (var parameter in report.Parameters)
        {
            foreach (var (value, fault) in parameter.Failures)
            {
                yield return $"With {parameter.Option.Name}={parameter.Option.Text(value)}, the engine {fault.Report}";
            }
        }
    }
}
