using Bspsa.Cli.Display;
using Bspsa.Planning.Settings;
using Bspsa.Reports;
using Bspsa.Storage;

namespace Bspsa.Cli.Commands;

internal static class RepairCommand
{
    public static readonly CommandDefinition Definition = new(
        "repair",
        "Mend a journal that lacks some events, as after a failover. Every other pair is kept",
        ["repair toga --db postgresql://bspsa@db.example.org/tunes"],
        Operand.TuneName,
        Keys.Store,
        Run);

    private static Task<ExitCode> Run(Invocation invocation)
    {
        string name;
        using (var found = Stores.Require(invocation.Flags))
        {
            name = PrefixQuestion.Ask("Repair", invocation.Name, new TuneCatalogue(found).Find(invocation.Name).Name);
        }

        using var database = Stores.FindOrCreate(invocation.Flags);
        var missing = GapRepair.Run(database, name);
        Terminal.Say(missing == 0 || new StoredTune(database, name).ReadOutline() is not { } tune
            ? $"{name}: no event is missing"
            : $"{name}: {missing} events were missing. It has {tune.PairsDone} of {tune.Spec.Pairs} pairs, "
                + "and the rest are played when it is resumed.");
        return Task.FromResult(ExitCode.Done);
    }
}
