using System.Text;
using System.Text.Json;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Reports.Documents;
using Microsoft.Extensions.Logging;
using Spectre.Console;

namespace Bspsa.Cli.Display;

/// <summary>Data goes to stdout; progress and errors go to stderr.</summary>
internal static class Terminal
{
    public static readonly Setting JsonFlag = new("json", null, "Print JSON");

    private static readonly Lazy<IAnsiConsole> LazyScreen = new(() =>
    {
        // A Windows console shows escape sequences as text until the detection has switched them on.
        var ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes;
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Ansi = ansi };
        settings.Enrichment.UseDefaultEnrichers = false;
        return AnsiConsole.Create(settings);
    });

    public static bool IsDebugging { get; } = Environment.GetEnvironmentVariable("BSPSA_DEBUG") is { Length: > 0 };

    public static bool IsLive { get; } = !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Stderr, where <see cref="IsLive"/>.</summary>
    public static IAnsiConsole Screen => LazyScreen.Value;

    /// <summary>Our actors' warnings as plain lines; Akka's own only when debugging.</summary>
    public static PlainLogs Logs { get; } = new(Write);

    public static ILogger Log { get; } = Logs.CreateLogger(PlainLogs.Ours);

    /// <summary>Whether a live view is being drawn, so that other lines must go above it.</summary>
    public static bool IsDrawing { get; set; }

    /// <summary>Windows would write a legacy code page, which lacks some of our signs and users' names.</summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        // This writes to a console in UTF-16, and unlike UTF-8 leaves its code page as it was.
        Console.OutputEncoding = Encoding.Unicode;
        static StreamWriter Utf8(Stream stream) => new(stream) { AutoFlush = true, NewLine = "\n" };
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(Utf8(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(Utf8(Console.OpenStandardError()));
        }

        if (Console.IsInputRedirected)
        {
            Console.SetIn(new StreamReader(Console.OpenStandardInput()));
        }
    }

    public static void Say(string text)
    {
        Logs.Flush();
        Write(text);
    }

    /// <summary>Asks a question, to which only y or yes agrees.</summary>
    public static bool Agrees(string question)
    {
        Console.Error.Write($"{question} [y/N] ");
        var agrees = Console.ReadLine()?.Trim().ToUpperInvariant() is "Y" or "YES";
        if (!agrees)
        {
            Console.Error.WriteLine();
        }

        return agrees;
    }

    public static void Remark(IEnumerable<string> notes, IEnumerable<string> warnings)
    {
        foreach (var line in StatusText.Remarks(notes, warnings))
        {
            Say(line);
        }
    }

    /// <summary>Prints a result as JSON or in words, as the settings ask.</summary>
    public static void Print<T>(GivenSettings settings, T document, Func<IEnumerable<string>> lines) =>
        Console.WriteLine(Format(settings, document, lines));

    public static string Format<T>(GivenSettings settings, T document, Func<IEnumerable<string>> lines) =>
        settings.Switch(JsonFlag) ? JsonSerializer.Serialize(document, Json.Readable) : string.Join('\n', lines());

    private static void Write(string message)
    {
        var text = Secrets.Redact(message);
        if (IsDrawing)
        {
            // The line is written over the top of the view, which must not show through.
            Screen.WriteLine(text.PadRight(Screen.Profile.Width - 1));
        }
        else
        {
            Console.Error.WriteLine(text);
        }
    }
}
