using Bspsa.Benchmarks;

return await Bspsa.Cli.CommandLine.RunAsync(
    args,
    [
        Kernels.Definition, RunnerRace.Definition, ClockRace.Definition, JournalRate.Definition, LongTune.Definition,
        LargeBook.Definition, Parity.Definition, FleetScale.Definition, FleetFaults.Definition,
        DaemonMemory.ManyTunes, DaemonMemory.Waiting, NetworkTransfer.Definition, StartUp.Definition,
        GoingOn.Definition, RealGames.Definition, Standby.Definition, LongList.Definition,
        FindingNumbers.Recall, FindingNumbers.Speed, DuelBuilds.Definition,
    ]);
