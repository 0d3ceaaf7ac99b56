using Bspsa.Cli;
using Bspsa.Cli.Commands;

return await CommandLine.RunAsync(
    args,
    [
        ImproveCommand.Definition,
        TuneCommand.Definition,
        DemoCommand.Definition,
        InitCommand.Definition,
        CheckCommand.Definition,
        StatusCommand.Definition,
        ExportCommand.Definition,
        MatchCommand.Definition,
        VerifyCommand.Definition,
        ApplyCommand.Definition,
        TestCommand.Definition,
        ReportCommand.Definition,
        CalibrateCommand.Definition,
        RepairCommand.Definition,
        RemoveCommand.Definition,
        SimulateCommand.Definition,
        ServeCommand.Definition,
        WorkerCommand.Definition,
        InviteCommand.Definition,
        RevokeCommand.Definition,
        TokenCommand.Definition,
        SubmitCommand.Definition,
        .. ControlCommands.Definitions,
    ]);
