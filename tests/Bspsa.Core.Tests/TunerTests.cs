using System.Reflection;

namespace Bspsa.Core.Tests;

public sealed class TunerTests
{
    private static readonly Parameter[] Parameters = [new("a", 20, 0, 100)];

    [Fact]
    public void The_example_finds_the_best_coffee_and_is_the_one_in_the_manual()
    {
        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            Assembly.Load("Bspsa.Core.Example").EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }

        Assert.Matches(@"grams: 18 \(.*\s+celsius: 93 \(", output.ToString());
        Assert.Contains(Read("Example.txt"), Read("library.md"));
    }

    [Fact]
    public void Trials_may_be_told_late_from_any_thread_or_never()
    {
        var tuner = new Tuner(Parameters, 1000);
        for (int batch = 0; batch < 20; batch++)
        {
            Trial[] trials = [.. Enumerable.Range(0, 50).Select(_ => tuner.Ask())];
            Parallel.ForEach(
                trials.Skip(5),
                trial => tuner.Tell(trial, (Math.Abs(trial.Minus["a"] - 70) - Math.Abs(trial.Plus["a"] - 70)) / 100));
        }

        Assert.Equal(70, tuner.Best()["a"].Value, 3.0);
    }

    [Fact]
    public void Misuse_is_refused()
    {
        var tuner = new Tuner(Parameters, 10);
        var trial = tuner.Ask();

        Assert.Throws<ArgumentOutOfRangeException>(() => tuner.Tell(trial, double.NaN));
        Assert.Throws<ArgumentException>(() => new Tuner(Parameters, 10).Tell(trial, 1));
        tuner.Tell(trial, 1);
        Assert.Throws<ArgumentException>(() => tuner.Tell(trial, 1));
        var refusal = Assert.Throws<ArgumentException>(() => new Tuner([new("a", 7, 0, 5)], 10));
        Assert.Contains("'a' starts at 7", refusal.Message);
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name));
}
