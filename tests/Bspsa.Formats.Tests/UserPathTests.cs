using Bspsa.Formats.Text;

namespace Bspsa.Formats.Tests;

public sealed class UserPathTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("my books/é.epd")]
    [InlineData(@".\my books\é.epd")]
    [InlineData("x/../my books/é.epd")]
    public void A_path_is_relative_to_the_base(string path) =>
        Assert.Equal(Path.Combine(_scratch.Folder, "my books", "é.epd"), UserPath.Resolve(path, _scratch.Folder));

    [Fact]
    public void A_tilde_is_the_home_folder() => Assert.Equal(
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "book.epd"),
        UserPath.Resolve(@"~\book.epd", _scratch.Folder));

    [Fact]
    public void A_name_that_really_holds_a_backslash_is_kept()
    {
        var folder = Directory.CreateDirectory(Path.Combine(_scratch.Folder, @"a\b")).FullName;
        Assert.Equal(folder, UserPath.Resolve(@"a\b", _scratch.Folder));
    }

    [Fact]
    public void An_empty_path_is_refused() =>
        Assert.Contains("not a path", Assert.Single(Scratch.Problems(() => UserPath.Resolve(" ", _scratch.Folder))));
}
