using Bspsa.Core;
using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

public sealed class PostgresAddressTests
{
    [Theory]
    [InlineData("db/t?channel_binding=require&sslmode=verify-full", "Channel Binding=Require;SSL Mode=VerifyFull")]
    [InlineData("db/t?application_name=my%20tuner&keepalives=1", "Application Name=\"my tuner\"")]
    [InlineData("db/t?target_session_attrs=read-write", "Database=t")]
    [InlineData("a:1,b:2/t?target_session_attrs=primary", "Database=t;Target Session Attributes=primary")]
    [InlineData("a:1,b:2/t", "Database=t;Target Session Attributes=read-write")]
    public void A_hosted_services_keys_are_taken(string url, string ending) =>
        Assert.EndsWith(ending, PostgresAddress.Parse($"postgresql://me:secret@{url}").ConnectionString);

    [Theory]
    [InlineData("host=h port=6 user=me password='a b;\\'c' connect_timeout=9", "h", "a b;'c", 9)]
    [InlineData("host = h password=a;b", "h", "a;b", 15)]
    [InlineData("Host=h;Password=a b=c", "h", "a b=c", 15)]
    [InlineData("postgresql:///t?host=/run/pg&connect_timeout=9", "/run/pg", null, 9)]
    [InlineData("postgresql://me:a%2Fb@%2Frun%2Fpg/t", "/run/pg", "a/b", 15)]
    [InlineData("postgresql://me@[::1]:6/t", "::1", null, 15)]
    public void Each_form_is_read(string address, string host, string? password, int timeout)
    {
        var settings = PostgresAddress.Parse(address);

        Assert.Equal((host, password, timeout), (settings.Host, settings.Password, settings.Timeout));
    }

    [Fact]
    public void The_systems_roots_need_the_hosts_name_to_be_checked()
    {
        const string Address = "host=h sslrootcert=system";

        Assert.EndsWith("Host=h;SSL Mode=VerifyFull", PostgresAddress.Parse(Address).ConnectionString);
        Assert.Throws<InputException>(() => PostgresAddress.Parse($"{Address} sslmode=require"));
    }

    [Theory]
    [InlineData("chanel_binding=secret", "does not know the key 'chanel_binding'")]
    [InlineData("channel_binding=secret", "'channel_binding' has a value")]
    [InlineData("target_session_attrs=secret", "'target_session_attrs' has a value")]
    [InlineData("password=a&secret", "--db must be like")]
    public void A_bad_key_is_named_and_no_value_is(string query, string said)
    {
        var mistake = Assert.Throws<InputException>(() => PostgresAddress.Parse($"postgres://me:secret@db/t?{query}"));
        Assert.Contains(said, mistake.Message);
        Assert.DoesNotContain("secret", mistake.Message);
    }
}
