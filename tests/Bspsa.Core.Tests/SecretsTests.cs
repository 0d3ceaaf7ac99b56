namespace Bspsa.Core.Tests;

public sealed class SecretsTests
{
    [Theory]
    [InlineData("no Password for 'https://ghp_x1@example.org': off", "no Password for 'https://***@example.org': off")]
    [InlineData("cannot access https://me:a/b@example.org/e.git", "cannot access https://***@example.org/e.git")]
    [InlineData("ftp://me:x@example.org and postgres://me:x@db", "ftp://***@example.org and postgres://***@db")]
    [InlineData("host=h password='a b' user=me", "host=h password=*** user=me")]
    [InlineData("https://example.org/e?private_token=x&ref=y", "https://example.org/e?private_token=***&ref=y")]
    [InlineData("ssh://git@example.org:22/e", "ssh://git@example.org:22/e")]
    [InlineData("http://127.0.0.1:8420/api/tunes/t@9", "http://127.0.0.1:8420/api/tunes/t@9")]
    public void A_mistake_holds_no_secret_and_all_else(string said, string shown) =>
        Assert.Equal([shown], new InputException(said).Problems);
}
