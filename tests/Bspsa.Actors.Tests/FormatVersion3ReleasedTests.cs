using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bspsa.Cluster.Security;
using Bspsa.Core.Experiments;
using Bspsa.Matches;
using Bspsa.Protocol;
using Bspsa.Reports;
using Bspsa.Reports.Documents;
using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

/// <summary>
/// Data/format-3-released was written by the archive of bspsa 0.3.0, and must open for ever: never make it again. It
/// has each kind of thing that that release stores. Its tunes are of a judge whose optima are all 50. Beside the store
/// are what <c>status --json</c> showed, and in held/ what its users were given. Those keys open nothing else.
/// </summary>
public sealed class FormatVersion3ReleasedTests : IDisposable
{
    private const string Fixture = "format-3-released";

    /// <summary>A match is worked out anew, and other processors round its last bits differently.</summary>
    private const double MatchTolerance = 1e-9;

    private static readonly string Original = Path.Combine(AppContext.BaseDirectory, "Data", Fixture);

    private static readonly JsonElement[] Shown =
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Combine(Original, "shown.json")))!;

    /// <summary>The fields of an unfinished tune that no later method may change.</summary>
    private static readonly string[] Facts =
        ["state", "method", "reason", "pairs", "pentanomial", "faults", "seed", "priority", "hours", "contributors"];

    private readonly ScratchStore _store = new(Fixture);

    public void Dispose() => _store.Dispose();

    [Fact]
    public void Every_event_opens_and_every_name_is_listed_in_its_state()
    {
        using var catalogue = new TuneCatalogue(_store.Database);
        var journals = _store.Database.Query(
            "SELECT persistence_id, COUNT(*) FROM bspsa_journal GROUP BY persistence_id",
            row => (Name: row.GetString(0), Events: row.GetInt32(1)));

        Assert.All(journals, journal => Assert.Equal(journal.Events, _store.Events(journal.Name).Count));
        Assert.Equal(
            Shown.Select(tune => (Text(tune, "name"), Text(tune, "state"))),
            catalogue.Documents(new TuneQuery()).Select(tune => (tune.Name, tune.State)));
    }

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("DELETE FROM bspsa_snapshots")]
    [InlineData("""
        UPDATE bspsa_journal SET message = x'00'
        WHERE persistence_id = 'finished' AND sequence_number BETWEEN 2 AND 500
        """)]
    public void What_was_finished_shows_all_that_it_showed(string removal)
    {
        _store.Execute(removal);

        Assert.All(["finished", "from", "timed", "calibration", "test"], AssertShowsTheSame);
    }

    [Fact]
    public void A_finished_tune_has_its_charts_with_no_optimiser()
    {
        var status = _store.Tune("finished").ReadOutline()!;

        Assert.InRange(status.Path.Count, 60, 128);
        Assert.All(status.Findings!.Parameters, one => Assert.InRange(one.Curve.Count, 9, 22));
    }

    [Theory]
    [InlineData("queued", nameof(Phase.Active), false, 2)]
    [InlineData("building", nameof(Phase.Active), true, 1)]
    [InlineData("unbuildable", nameof(Phase.Failed), true, 1)]
    [InlineData("withdrawn", nameof(Phase.Cancelled), false, 1)]
    public void A_request_that_was_never_built_keeps_its_phase_and_settings(
        string name, string phase, bool hasTurn, int priority)
    {
        var request = _store.Tune(name).ReadRequest()!;

        // That release showed a priority of 0 until the build, whatever had been asked for.
        var shown = JsonObject.Create(ShownOf(name))!;
        shown["priority"] = priority;
        AssertHolds(JsonSerializer.SerializeToElement(shown), NowOf(name), name);
        Assert.Null(_store.Tune(name).ReadCreation());
        Assert.Equal(phase, $"{request.Phase?.Phase ?? Phase.Active}");
        Assert.Equal(hasTurn, request.HasTurn);
        Assert.Contains(request.Settings, setting => setting is { Name: "depth", Text: "1" });
    }

    [Theory]
    [InlineData("unfinished", 510)]
    [InlineData("timed-unfinished", 30)]
    [InlineData("paused", 42)]
    [InlineData("cancelled", 25)]
    public void What_was_not_finished_has_every_pair(string name, int pairs)
    {
        var shown = ShownOf(name);
        var now = NowOf(name);

        Assert.All(Facts, fact => AssertHolds(shown.GetProperty(fact), now.GetProperty(fact), fact));
        Assert.Equal(pairs, _store.Tune(name).ReadPairs().Count());
    }

    [Theory]
    [InlineData("unfinished", 600, "SELECT 1")]
    [InlineData("unfinished", 600, "DELETE FROM bspsa_snapshots")]
    [InlineData("finished", 560, "SELECT 1")]
    [InlineData("from", 60, "SELECT 1")]
    public async Task A_tune_is_played_on_from_all_its_pairs(string name, long budget, string removal)
    {
        _store.Execute(removal);

        await AssertPlaysOnAsync(name, budget);

        Assert.All(_store.Tune(name).ReadStatus()!.Tuned, one => Assert.Equal(50, one.Shipped, 10.0));
    }

    [Fact]
    public async Task A_tune_with_a_budget_of_time_is_played_on_and_keeps_the_time_that_it_spent()
    {
        await AssertPlaysOnAsync("timed-unfinished", 200);

        Assert.InRange(_store.Tune("timed-unfinished").ReadStatus()!.SecondsSpent, 1, 36);
    }

    [Fact]
    public async Task A_paused_tune_is_played_on_once_it_is_resumed()
    {
        var tune = _store.Tune("paused");
        tune.Insert(tune.Journal.LastNumber() + 1, new PhaseChanged { Phase = Phase.Active });

        await AssertPlaysOnAsync("paused", 200);
    }

    [Fact]
    public void Its_tokens_give_the_access_that_they_gave()
    {
        var tokens = new ApiTokens(CopyNotes());

        Assert.Equal(Access.Change, tokens.AccessOf(Held("token")));
        Assert.Equal(Access.Read, tokens.AccessOf(Held("read-only-token")));
        Assert.Equal(Access.Change, tokens.AccessOf(Text(Invite("laptop"), "token")));
        Assert.Equal(Access.None, tokens.AccessOf(Text(Invite("lost"), "token")));
    }

    [Theory]
    [InlineData("attic", false)]
    [InlineData("laptop", false)]
    [InlineData("lost", true)]
    public void An_invite_is_known_and_it_and_the_store_trust_each_other(string name, bool isRevoked)
    {
        var notes = CopyNotes();
        var authority = Authority.Of(notes);
        var credentials = new Credentials(Text(Invite(name), "authority"), Text(Invite(name), "identity"));
        using var worker = credentials.LoadIdentity();
        using var coordinator = authority.IssueForCoordinator([]).LoadIdentity();

        var known = new Invites(notes).Of(worker)!;

        Assert.Equal((name, isRevoked), (known.Name, known.IsRevoked));
        Assert.True(IsTrusted(worker, authority.RootPem));
        Assert.True(IsTrusted(coordinator, credentials.Authority));
    }

    private static string Text(JsonElement document, string field) => document.GetProperty(field).GetString()!;

    private static string Held(string file) => File.ReadAllText(Path.Combine(Original, "held", file)).Trim();

    private static JsonElement Invite(string name) => JsonSerializer.Deserialize<JsonElement>(Held($"{name}.invite"));

    private static JsonElement ShownOf(string name) => Shown.Single(tune => Text(tune, "name") == name);

    /// <summary>On a day when the certificate is valid, whatever this machine's clock says.</summary>
    private static bool IsTrusted(X509Certificate2 certificate, string authority)
    {
        using var chain = new X509Chain { ChainPolicy = Credentials.Policy(authority) };
        chain.ChainPolicy.VerificationTime = certificate.NotBefore.AddDays(1);
        return chain.Build(certificate);
    }

    /// <summary>Every field that was shown has its value still. Later versions may add others.</summary>
    private static void AssertHolds(JsonElement shown, JsonElement now, string path)
    {
        Assert.True(shown.ValueKind == now.ValueKind, $"{path} was {shown}, and is {now}");
        switch (shown.ValueKind)
        {
            case JsonValueKind.Object:
                // The answer is advice, which may be reworded.
                foreach (var field in shown.EnumerateObject().Where(field => field.Name != "answer"))
                {
                    Assert.True(now.TryGetProperty(field.Name, out var value), $"{path}.{field.Name} is gone");
                    AssertHolds(field.Value, value, $"{path}.{field.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.True(shown.GetArrayLength() == now.GetArrayLength(), $"{path} was {shown}, and is {now}");
                for (var i = 0; i < shown.GetArrayLength(); i++)
                {
                    AssertHolds(shown[i], now[i], $"{path}[{i}]");
                }

                break;
            case JsonValueKind.Number when IsWorkedOutAnew(path):
                Assert.Equal(shown.GetDouble(), now.GetDouble(), MatchTolerance);
                break;
            default:
                Assert.True(JsonElement.DeepEquals(shown, now), $"{path} was {shown}, and is {now}");
                break;
        }
    }

    private static bool IsWorkedOutAnew(string path) =>
        path.Contains(".match.") || path.Contains(".verification.") || path.Contains("contributors");

    private static double Loss(IEnumerable<double> values) => values.Sum(value => Math.Pow((value - 50) / 50, 2));

    private static PairOutcome Judge(Pairing pairing)
    {
        var luck = (2 * new Draws(0, DrawPurpose.Game, pairing.Number).NextUniform()) - 1;
        return new PairOutcome(Math.Clamp(Loss(pairing.Minus) - Loss(pairing.Plus) + luck, -2, 2), "", []);
    }

    private JsonElement NowOf(string name)
    {
        using var catalogue = new TuneCatalogue(_store.Database);
        return JsonSerializer.SerializeToElement(catalogue.Document(name), Json.Compact);
    }

    private void AssertShowsTheSame(string name) => AssertHolds(ShownOf(name), NowOf(name), name);

    private async Task AssertPlaysOnAsync(string name, long budget)
    {
        var before = _store.Events(name);

        var status = await _store.PlayOnAsync(name, budget, Judge);

        Assert.Equal(("finished", budget), (status.State, status.PairsDone));
        Assert.Equal(before, _store.Events(name).Take(before.Count));
    }

    private Notes CopyNotes()
    {
        var folder = Directory.CreateDirectory(Path.Combine(_store.Folder, "private")).FullName;
        foreach (var note in Directory.GetFiles(Path.Combine(Original, "private")))
        {
            File.Copy(note, Path.Combine(folder, Path.GetFileName(note)));
        }

        return new Notes(_store.Database);
    }
}
