using System.IO.Pipes;
using System.Text;
using Bspsa.Core;
using Bspsa.Protocol;
using Bspsa.Storage;
using Google.Protobuf;
using static Bspsa.Actors.Tests.Samples;

namespace Bspsa.Actors.Tests;

public sealed class PgnFileTests : IDisposable
{
    private readonly ScratchStore _store = new();
    private readonly string _path;

    public PgnFileTests()
    {
        _path = Path.Combine(_store.Folder, "games.pgn");
        _store.Append([Creation(1000), Game(2), new WriterClaimed(), Pair(3), Game(1), Game(4), Pair(5)]);
    }

    private static string Text => Pgn(2) + Pgn(1) + Pgn(4);

    [Fact]
    public void It_is_completed_from_any_cut_byte()
    {
        var whole = Encoding.UTF8.GetBytes(Text);
        for (var cut = 0; cut <= whole.Length; cut++)
        {
            File.WriteAllBytes(_path, whole[..cut]);
            Assert.Equal(Text, Resume());
        }
    }

    [Fact]
    public void It_is_completed_from_many_events_back_and_before_a_snapshot()
    {
        var tickets = Enumerable.Range(6, 600).ToList();
        _store.Append(tickets.Select(Game));
        _store.Snapshot(550);
        File.WriteAllText(_path, Text[..40]);

        Assert.Equal(Text + string.Concat(tickets.Select(ticket => Pgn(ticket))), Resume());
    }

    [Fact]
    public void It_follows_the_journal_and_is_written_again_if_emptied_meanwhile()
    {
        using var file = new PgnFile(_store.Tune(), _path);
        file.CatchUp();
        _store.Append([Game(6)]);
        file.CatchUp();
        Assert.Equal(Text + Pgn(6), Read());

        Overwrite("");
        _store.Append([Game(7)]);
        file.CatchUp();
        Assert.Equal(Text + Pgn(6) + Pgn(7), Read());
    }

    [Fact]
    public void Games_that_the_journal_loses_are_set_aside()
    {
        static PairPlayed Tagged(int ticket) =>
            new(Pair(ticket)) { Pgn = ByteString.CopyFromUtf8($"[Event \"tune\"]\n{Pgn(ticket)}") };
        _store.Append([Tagged(6), Tagged(7)]);
        using var file = new PgnFile(_store.Tune(), _path);
        file.CatchUp();

        _store.Execute("DELETE FROM bspsa_journal WHERE sequence_number = 9");
        _store.Append([Tagged(8), Tagged(9)]);
        file.CatchUp();
        Assert.Equal(string.Concat(_store.Tune().ReadPairs().Select(pair => pair.Pgn.ToStringUtf8())), Read());
        Assert.Equal(Tagged(7).Pgn.ToStringUtf8(), File.ReadAllText($"{_path}.lost"));
    }

    [Fact]
    public void Games_that_something_else_writes_meanwhile_are_not_overwritten()
    {
        using var file = new PgnFile(_store.Tune(), _path);
        Overwrite("[Event \"other\"]");

        Assert.Contains("not those of 'tune'", Assert.Throws<StoreException>(file.CatchUp).Message);
        Assert.Throws<StoreException>(file.CatchUp);
        Assert.Equal("[Event \"other\"]", Read());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_file_with_other_games_is_refused_untouched(bool afterOurs)
    {
        var text = (afterOurs ? Text : "") + "[Event \"other\"]";
        File.WriteAllText(_path, text);

        Assert.Contains("holds games that are not those of 'tune'", Assert.Throws<InputException>(Resume).Message);
        Assert.Equal(text, Read());
    }

    [Fact]
    public void A_pipe_or_a_missing_folder_is_refused()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        Assert.All(
            [$"/dev/fd/{pipe.GetClientHandleAsString()}", Path.Combine(_path, "absent", "games.pgn")],
            path => Assert.StartsWith(
                $"cannot write the PGN file {path}",
                Assert.Throws<InputException>(() => new PgnFile(_store.Tune(), path)).Message));
    }

    public void Dispose() => _store.Dispose();

    private static PairPlayed Game(int ticket) => new(Pair(ticket)) { Pgn = ByteString.CopyFromUtf8(Pgn(ticket)) };

    private string Resume()
    {
        using var file = new PgnFile(_store.Tune(), _path);
        file.CatchUp();
        return Read();
    }

    private string Read() => File.ReadAllText(_path);

    private void Overwrite(string text)
    {
        using var other = new FileStream(_path, FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite);
        other.Write(Encoding.UTF8.GetBytes(text));
    }
}
