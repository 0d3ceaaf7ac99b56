using Bspsa.Core.Experiments;
using Bspsa.Core.Statistics;
using Bspsa.Protocol;
using Bspsa.Tunes;
using Google.Protobuf;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

public sealed class TuneStateTests
{
    private static readonly Dictionary<string, (Action<PairPlayed> Spoil, string Objection)> Implausible = new()
    {
        ["ticket 0"] = (pair => pair.Ticket = 0, "ticket"),
        ["a ticket beyond the budget"] = (pair => pair.Ticket = 11, "ticket"),
        ["a score over 2"] = (pair => pair.W = 3, "score"),
        ["a score under -2"] = (pair => pair.W = double.NegativeInfinity, "score"),
        ["a score that is no number"] = (pair => pair.W = double.NaN, "score"),
        ["a fraction from games"] = (pair => pair.W = 0.5, "score"),
        ["negative faults"] = (pair => pair.Faults = new() { Crashes = -1 }, "fault"),
        ["endless faults"] = (pair => pair.Faults = new() { TimeLosses = long.MaxValue }, "fault"),
        ["a kind that there is not"] = (pair => pair.Kind = 99, "kind"),
        ["no values"] = (pair => pair.Minus = null, "values"),
        ["too few values"] = (pair => pair.Plus = Values.Of([1]), "values"),
        ["a value out of bounds"] = (pair => pair.Minus = Values.Of([101, 0]), "values"),
        ["a value that is no number"] = (pair => pair.Plus = Values.Of([1, double.NaN]), "values"),
        ["a fraction for an integer"] = (pair => pair.Plus = Values.Of([1.5, 0]), "values"),
    };

    public static TheoryData<string> ImplausibleCases => [.. Implausible.Keys];

    [Theory]
    [InlineData(100, (int)PairKind.Duel, nameof(PairKind.Duel))]
    [InlineData(2, (int)PairKind.Showdown, nameof(PairKind.Showdown))]
    [InlineData(100, 0, nameof(PairKind.Showdown))]
    [InlineData(80, 0, nameof(PairKind.Duel))]
    public void A_pair_against_the_start_has_its_recorded_kind_or_else_that_of_the_earlier_rule(
        int ticket, int recorded, string kind)
    {
        var pair = Pair(ticket);
        pair.Minus = Values.Of([20, 0.9]);
        pair.Kind = recorded;

        Assert.Equal(kind, $"{PairKinds.Of(pair, Spec(100, "adaptive"))}");
    }

    [Theory]
    [MemberData(nameof(ImplausibleCases))]
    public void An_implausible_result_is_objected_to(string name)
    {
        var (creation, pair) = (Creation(10), Pair(10));
        creation.Spec.Games = new GameSpec();
        var tune = new TuneState(creation);
        Assert.Null(tune.Objection(pair));

        Implausible[name].Spoil(pair);
        Assert.Contains(Implausible[name].Objection, tune.Objection(pair));
    }

    [Fact]
    public void A_judge_may_score_a_fraction() => Assert.Null(new TuneState(Creation(10)).Objection(Pair(1, 0.5)));

    [Theory]
    [InlineData("bspsa")]
    [InlineData("bspsas")]
    [InlineData("spsa")]
    [InlineData("adaptive")]
    [InlineData("comparison")]
    public void A_tune_that_is_often_restored_from_snapshots_equals_one_replayed_bit_for_bit(string method)
    {
        var creation = Creation(200, method);
        if (method == "comparison")
        {
            creation.Spec.Comparison = new() { Plus = { 60, 0 }, Minus = { 20, 1 }, Sprt = new() { Elo1 = 20 } };
        }

        var (replayed, restored, random) = (new TuneState(creation), new TuneState(creation), new Random(1));
        var extended = creation.Spec.Clone();
        extended.Pairs = 300;
        foreach (var tickets in Enumerable.Range(1, 300).Chunk(5))
        {
            Assert.Equal(Play(replayed, tickets[0]), Play(restored, tickets[0]));
            IMessage[] events = [.. tickets.Select(ticket => Play(replayed, ticket)), Interruption(tickets[0])];
            random.Shuffle(events);
            foreach (var happened in events)
            {
                TuneState.After(replayed, happened);
                TuneState.After(restored, happened);
                restored = new TuneState((TuneSnapshot)MessageCodec.Decode("tune-snapshot", Bytes(restored)));
            }

            Assert.Equal(Bytes(replayed), Bytes(restored));
            Assert.Equal(
                (replayed.PairsDone, replayed.PgnBytes, replayed.Phase, replayed.Faults, replayed.IsFinished),
                (restored.PairsDone, restored.PgnBytes, restored.Phase, restored.Faults, restored.IsFinished));
        }

        Assert.Equal(300, restored.Status().PairsDone);

        IMessage Interruption(int ticket) => ticket switch
        {
            51 => new FaultsNoted { Faults = new() { Hangs = 3 } },
            101 => new PhaseChanged { Phase = Phase.Failed, Reason = "why" },
            151 => new TuneAmended { Spec = extended },
            _ => new WriterClaimed(),
        };
    }

    [Fact]
    public void A_sequential_test_finishes_when_it_has_decided()
    {
        var creation = Creation(10_000);
        creation.Spec.Comparison = new() { Plus = { 60, 0 }, Minus = { 20, 1 }, Sprt = new() { Elo1 = 20 } };
        var tune = new TuneState(creation);
        while (tune.WantsGames)
        {
            TuneState.After(tune, Play(tune, tune.PairsDone + 1));
        }

        Assert.Equal(SprtDecision.AcceptH1, tune.Status().Match?.Decision);
        Assert.InRange(tune.PairsDone, 2, 200);
    }

    [Fact]
    public void The_path_stays_short_and_evenly_spaced() => Assert.Equal(
        Enumerable.Range(0, 76).Select(i => 8L * i),
        Replay(History(600, 600)).Status().Path.Select(point => point.Pairs));

    private static byte[] Bytes(TuneState tune) => MessageCodec.Encode(tune.ToSnapshot());

    [Fact]
    public void A_journalled_outcome_stands_whatever_the_method_says_until_the_tune_goes_on()
    {
        var spec = new TuneSpec
        {
            Pairs = 1,
            Parameters = { new ParameterSpec { Name = "A", Start = 5, Max = 10 } },
            Optimiser = new OptimiserSpec { Method = "adaptive" },
        };
        var tune = TuneState.After(null, TuneCreated.Of(spec, Samples.Id));
        TuneState.After(tune, new PairPlayed { Ticket = 1, Plus = Values.Of([6]), Minus = Values.Of([4]) });
        var outcome = (TuneConcluded)tune.Owed()!;
        outcome.Parameters[0].Value = 9;

        TuneState.After(tune, outcome);

        Assert.Null(tune.Owed());
        Assert.Equal(9, new TuneState(tune.ToSnapshot()).Status().Tuned[0].Shipped);
        TuneState.After(tune, new TuneAmended { Spec = new TuneSpec(spec) { Pairs = 2 } });
        Assert.Equal(5, tune.Status().Tuned[0].Shipped);
    }
}
