using Bspsa.Protocol;
using Bspsa.Storage;

namespace Bspsa.Cluster.Tests;

public sealed class TuneIndexTests(PostgresServer shared) : IClassFixture<PostgresServer>
{
    private static readonly string[] Tunes = ["t", "T", "t1", "t-1", "t 9", "t_", "t%", "tz", "té", "s", "u", "-", "木"];

    private static readonly string[] Endings =
        ["", "/request", "@0", "@10", "@10/request", "@10:0,5", "@9:-1.5,0.5", "@999999:9E-05,9"];

    [Fact]
    public void A_family_is_what_the_whole_index_has_of_it_on_SQLite()
    {
        using var database = SqliteDatabase.FindOrCreate(shared.Work.PathOf("store"));

        AssertFamilies(database);
    }

    [Theory]
    [InlineData("bytes", "")]
    [InlineData("english", "LOCALE_PROVIDER icu ICU_LOCALE 'en'")]
    [InlineData("no_punctuation", "LOCALE_PROVIDER icu ICU_LOCALE 'en-u-ka-shifted'")]
    [InlineData("digits_last", "LOCALE_PROVIDER icu ICU_LOCALE 'en-u-ka-shifted-kr-latn-digit'")]
    [InlineData("numbers", "LOCALE_PROVIDER icu ICU_LOCALE 'en-u-kn'")]
    public async Task A_family_is_what_the_whole_index_has_of_it_in_any_collation(string name, string collation)
    {
        await shared.Postgres.Query($"CREATE DATABASE {name} TEMPLATE template0 {collation}", _ => true);
        using var database = PostgresDatabase.FindOrCreate(shared.Postgres.Url[..^"postgres".Length] + name);

        AssertFamilies(database);
    }

    private static void AssertFamilies(Database database)
    {
        foreach (var stored in Tunes.SelectMany(tune => Endings.Select(ending => tune + ending)).Append("new/request"))
        {
            new StoredTune(database, stored).Insert(1, new EventLost());
        }

        var index = TuneIndex.Read(database);
        foreach (var tune in Tunes.Append("new"))
        {
            var family = index.Where(entry => entry.Name.Split(TuneSpec.Separator)[0] == tune);
            Assert.Equal(family.ToHashSet(), TuneIndex.ReadFamily(database, tune).ToHashSet());
            Assert.Equal(tune, TuneIndex.Complete(database, tune));
        }

        Assert.Equal(["t@10"], TuneIndex.ReadFamily(database, "t@10").Select(entry => entry.Name));
        Assert.Empty(TuneIndex.ReadFamily(database, "absent"));
    }
}
