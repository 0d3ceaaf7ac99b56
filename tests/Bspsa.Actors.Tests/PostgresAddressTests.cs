using Bspsa.Core;
using Bspsa.Storage;

namespace Bspsa.Actors.Tests;

public sealed class PostgresAddressTests
{
    [Theory]
    [InlineData("db/t?channel_binding=require&sslmode=verify-full", "Channel Binding=Require;SSL Mode=VerifyFull")]
    [InlineData("db/t?application_name=my%20tuner&connect_timeout=10&keepalives=1", "Application Name=\"my tuner\"")]
    [InlineData("db/t?target_session_attrs=read-write", "Database=t")]
    [InlineData("a:1,b:2/t?target_session_attrs=primary", "Database=t;Target Session Attributes=primary")]
    [InlineData("a:1,b:2/t", "Database=t;Target Session Attributes=read-write")]
    public void A_hosted_services_keys_are_taken(string url, string ending) =>
        Assert.EndsWith(ending, PostgresAddress.Parse($"postgresql://me:secret@{url}").ConnectionString);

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
