namespace Bspsa.Cluster.Tests;

/// <summary>Each inside a network namespace, with no route out.</summary>
public sealed class OffLoopbackTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public async Task Reads_need_the_token_and_it_never_travels_in_clear()
    {
        var host = await (await Network.Create(_work)).Add("host");
        Task<Outcome> Run(params string[] arguments) => _work.StartUnder(host.Enter, arguments).Ended();
        var serve = _work.StartUnder(host.Enter, "serve", "--listen", "0.0.0.0", "--no-play");
        await serve.UntilItSays($"workers join at {host.Address}:8421, with an invite");
        var url = $"https://{host.Address}:8420";
        Assert.Contains(url, serve.Errors);
        await Task.WhenAll(_work.Succeed("invite"), _work.Succeed("invite", "--admin", "--out", "admin"));
        Assert.DoesNotContain(_work.Read(".bspsa/private/token"), _work.Read("bspsa.invite"));

        Assert.Contains("no tunes yet", (await Run("status", "--invite", "admin")).Expect(0).Output);
        (await Run("status", "--invite", "bspsa.invite", "--server", url)).Expect(2, "`bspsa token` prints the token");
        (await Run("status", "--invite", "admin", "--server", $"http://{host.Address}:8420")).Expect(2, "in clear");
        (await Run("status", "--server", url, "--data", "elsewhere")).Expect(1, "certificate", "invite --admin");
        (await Run("status", "--invite", "admin", "--server", "http://127.0.0.1:8420")).Expect(1, "cannot reach");
        (await Run("worker", "--join", host.Address, "--judge", Programs.Judge())).Expect(2, "needs mutual TLS");
    }

    [Fact]
    public async Task By_default_everything_listens_on_loopback_where_a_worker_finds_it()
    {
        var hub = (await Network.Create(_work)).Hub;
        var worker = _work.StartUnder(hub.Enter, "worker", "--judge", Programs.Judge());
        await worker.UntilItSays("waiting for a coordinator");
        var serve = _work.StartUnder(hub.Enter, "serve");
        await worker.UntilItSays("joined the coordinator");

        // The columns are a number, the local address, the remote one, and the state, where 0A is listening.
        string[] tables = ["tcp", "tcp6"];
        var listening = tables.Select(table => $"/proc/{serve.Id}/net/{table}").Where(File.Exists)
            .SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(columns => columns[3] == "0A").Select(columns => columns[1]).ToList();
        // The API and the port for workers. The worker, in the same namespace, has none.
        Assert.Equal(2, listening.Count);
        Assert.All(listening, address => Assert.Matches("^(0+FFFF0000)?0100007F:", address));
    }

    [Fact]
    public async Task With_no_network_a_coordinator_does_not_advertise_loopback()
    {
        // A bridge with nothing on it is down.
        var hub = (await Network.Create(_work)).Hub;
        (await _work.StartUnder(hub.Enter, "serve", "--listen", "0.0.0.0").Ended()).Expect(2, "give --advertise");
    }

    [Fact]
    public async Task A_database_host_that_cannot_be_found_is_named()
    {
        var hub = (await Network.Create(_work)).Hub;
        var status = await _work.StartUnder(hub.Enter, "status", "--db", "postgresql://me:secret@db.invalid/t").Ended();
        Assert.DoesNotContain("secret", status.Expect(2, "db.invalid:5432 cannot be used").Errors);
    }
}
