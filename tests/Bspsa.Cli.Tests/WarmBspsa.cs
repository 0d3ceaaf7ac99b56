using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Bspsa.Cli.Tests;

/// <summary>
/// A process that calls bspsa's entry point for one command after another. A short tune in a process of its own spends
/// most of its time compiling the journal's code, which this does only once. It cannot be the tests' own process, since
/// a command needs the current folder, the environment and the console to itself.
/// </summary>
internal sealed partial class WarmBspsa : IDisposable
{
    private static readonly ConcurrentStack<WarmBspsa> Idle = [];

    private readonly Process _process;

    private WarmBspsa()
    {
        var dotnet = Path.Combine(Programs.DotnetRoot, "dotnet");
        var start = new ProcessStartInfo(dotnet, [typeof(WarmBspsa).Assembly.Location])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _process = Process.Start(start)!;
    }

    /// <summary>What follows each command's text, on stdout and on stderr.</summary>
    [GeneratedRegex(@"\0exit (\d+)\n\z")]
    private static partial Regex Ending { get; }

    public static async Task<Outcome> Run(Command command)
    {
        var warm = Idle.TryPop(out var idle) ? idle : new WarmBspsa();
        try
        {
            var outcome = await warm.Ask(command).WaitAsync(Eventually.Deadline);
            Idle.Push(warm);
            return outcome;
        }
        catch
        {
            warm.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    /// <summary>The warm process itself. It ends with the tests' process, which holds its input open.</summary>
    private static void Main()
    {
        var entryPoint = Assembly.Load("bspsa").EntryPoint!;
        var commands = Console.In;
        Console.SetIn(TextReader.Null);
        while (commands.ReadLine() is { } line)
        {
            var code = Obey(entryPoint, JsonSerializer.Deserialize<Command>(line)!);
            Console.Out.Write($"\0exit {code}\n");
            Console.Error.Write($"\0exit {code}\n");
        }
    }

    private static int Obey(MethodInfo entryPoint, Command command)
    {
        var before = command.Environment.Keys.ToDictionary(name => name, Environment.GetEnvironmentVariable);
        Environment.CurrentDirectory = command.Folder;
        foreach (var (name, value) in command.Environment)
        {
            Environment.SetEnvironmentVariable(name, value);
        }

        var code = (int)entryPoint.Invoke(null, [command.Arguments])!;

        // The test is about to delete its folder.
        Environment.CurrentDirectory = AppContext.BaseDirectory;
        foreach (var (name, value) in before)
        {
            Environment.SetEnvironmentVariable(name, value);
        }

        return code;
    }

    private static async Task<(string Text, int Code)> ReadToEnding(StreamReader stream)
    {
        var heard = new StringBuilder();
        var buffer = new char[4096];
        while (true)
        {
            var count = await stream.ReadAsync(buffer);
            heard.Append(buffer, 0, count);
            var text = heard.ToString();
            Assert.True(count > 0, $"The warm bspsa ended:\n{text}");
            if (Ending.Match(text) is { Success: true } ending)
            {
                return (text[..ending.Index], int.Parse(ending.Groups[1].Value, CultureInfo.InvariantCulture));
            }
        }
    }

    private async Task<Outcome> Ask(Command command)
    {
        await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(command));
        var readingOutput = ReadToEnding(_process.StandardOutput);

        // Errors come first, since they say why if it has crashed.
        var errors = await ReadToEnding(_process.StandardError);
        var output = await readingOutput;
        return new Outcome(output.Code, output.Text, errors.Text);
    }
}
