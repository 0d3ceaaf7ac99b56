using Bspsa.Core.Experiments;
using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;

namespace Bspsa.Actors.Tests;

/// <summary>A small tune of a deterministic judge.</summary>
internal static class Samples
{
    public const string Id = "id";
    public const string Name = "tune";

    public static TuneSpec Spec(long pairs, string method = "bspsa") => new()
    {
        Name = Name,
        Pairs = pairs,
        Seed = 11,
        Optimiser = new OptimiserSpec { Method = method },
        Parameters =
        {
            new ParameterSpec { Name = "a", Start = 20, Min = 0, Max = 100 },
            new ParameterSpec { Name = "b", Start = 0.9, Min = -1, Max = 1, IsFloat = true },
        },
    };

    public static TuneCreated Creation(long pairs, string method = "bspsa") =>
        TuneCreated.Of(Spec(pairs, method), Id);

    /// <summary>The optimum is a = 60, b = 0.</summary>
    public static PairOutcome Judge(Pairing pairing)
    {
        static double Loss(double[] values) => Math.Pow((values[0] - 60) / 50, 2) + Math.Pow(values[1], 2);
        var noise = new Draws(0, DrawPurpose.Game, pairing.Number).NextNormal();
        var w = Math.Clamp((int)Math.Round(Loss(pairing.Minus) - Loss(pairing.Plus) + noise), -2, 2);
        return new PairOutcome(w, Pgn(pairing.Number), []);
    }

    public static string Pgn(long ticket) => $"[Round \"{ticket}\"]\n[White \"é\"]\n\n*\n\n";

    /// <summary>A plausible result that no ticket proposed.</summary>
    public static PairPlayed Pair(long ticket, double w = 1) =>
        new() { Ticket = ticket, Plus = Values.Of([30, 0.5]), Minus = Values.Of([10, 1]), W = w };

    public static PairPlayed Play(TuneState tune, long ticket)
    {
        var (plus, minus) = (new double[2], new double[2]);
        var kind = tune.Experiment!.Propose(ticket, plus, minus);
        var outcome = Judge(new Pairing(ticket, 0, plus, minus, null));
        return new PairPlayed
        {
            Ticket = ticket,
            Kind = (int)kind,
            Plus = Values.Of(plus),
            Minus = Values.Of(minus),
            W = outcome.W,
            Pgn = ByteString.CopyFromUtf8(outcome.Pgn),
        };
    }

    /// <summary>The events of an uninterrupted run, one pair at a time.</summary>
    public static List<IMessage> History(long played, long budget)
    {
        List<IMessage> events = [Creation(budget)];
        var tune = Replay(events);
        for (var ticket = 1; ticket <= played; ticket++)
        {
            events.Add(Play(tune, ticket));
            TuneState.After(tune, events[^1]);
        }

        return events;
    }

    public static TuneState Replay(IEnumerable<IMessage> events) =>
        events.Aggregate((TuneState?)null, TuneState.After)!;

    public static RecordPair Record(PairPlayed pair, string worker = "worker") =>
        new() { Tune = Id, Worker = worker, Pair = pair };

    public static void AssertSameBelief(TuneStatus expected, TuneStatus? actual)
    {
        Assert.Equal(expected.Pentanomial, actual?.Pentanomial);
        Assert.Equal(expected.Findings!.Parameters, actual?.Findings?.Parameters);
        Assert.Equal(expected.Path, actual?.Path);
    }
}
