using Bspsa.Cli.Display;
using Bspsa.Cli.Remote;
using Bspsa.Formats.Parameters;
using Bspsa.Formats.Text;
using Bspsa.Planning.Requests;
using Bspsa.Planning.Settings;
using Bspsa.Web.Api;

namespace Bspsa.Cli.Commands;

internal static class SubmitCommand
{
    public static readonly CommandDefinition Definition = new(
        "submit",
        "Give a tune to a coordinator. The engine or repository, the book and the PGN file are paths there",
        [
            "submit config/toga.conf --priority 2",
            "submit --invite laptop.invite --engine /opt/engine --params tune.csv --tc 10+0.1 --pairs 30000",
        ],
        Operand.TuneFile,
        [.. Keys.Tune, Keys.Priority, Terminal.JsonFlag, .. ApiClient.Flags],
        RunAsync);

    /// <summary>A coordinator cannot tell the default name, nor read our parameter file.</summary>
    public static void MakeFitToSend(GivenSettings settings, string name)
    {
        settings.Remove(Keys.Name);
        settings.Add(Keys.Name, [new Given(name, Keys.Name.Flag, "")]);
        if (settings.Path(Keys.Params) is { } path)
        {
            settings.Remove(Keys.Params);
            settings.Add(Keys.ParamsText, [new Given(TextFile.ReadAll(path, ParameterFile.MaxMegabytes), path, "")]);
        }
    }

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var settings = invocation.WithTuneFile();
        var name = TuneName.Read(settings);
        MakeFitToSend(settings, name);
        return await ControlCommands.ApplyAsync(TuneAction.Submit, name, settings);
    }
}
