using Bspsa.Core;
using Bspsa.Formats.Parameters;

namespace Bspsa.Formats.Tests;

public sealed class SiteColumnTests
{
    private const string Header = "name,start,min,max,site\n";

    [Theory]
    [InlineData("src/a.c:12:5", "src/a.c")]
    [InlineData(" ./my src/a b.c:12:5 ", "my src/a b.c")]
    [InlineData(@"src\a.c:12:5", "src/a.c")]
    [InlineData("a:3:b.c:12:5", "a:3:b.c")]
    [InlineData("a.c:12", null)]
    [InlineData("a.c:0:5", null)]
    [InlineData(":12:5", null)]
    [InlineData("a.c:99999999999:5", null)]
    public void A_site_ends_in_its_line_and_column(string text, string? path)
    {
        Assert.Equal(path is not null, NumberSite.TryParse(text, out var site));
        Assert.Equal(path is null ? default : new NumberSite(path, 12, 5), site);
    }

    [Theory]
    [InlineData("#define MARGIN 240")]
    [InlineData("-search(a, b); // \"quoted\" | x")]
    [InlineData("= 1 + \"2")]
    [InlineData("margin = 5(+0.5) in [0, 9]")]
    [InlineData("'a' + 5 + 'b'")]
    [InlineData("240,")]
    public void Sites_and_comments_come_back_as_they_were_written(string comment)
    {
        var option = ListedParameter.Of(new Parameter("Tempo", 10, 0, 30), [], isHeld: false);
        NumberSite[] sites = [new("a b.c", 1, 2), new("c,d.c", 3, 4)];
        var number = option with { Name = "margin", Sites = sites, Comment = comment };

        var read = ParameterFile.Parse(ParameterFile.Write([number, option]), "a.csv");

        Assert.Equal([number.Sites, []], read.Select(one => one.Sites));
        Assert.Equal([comment, ""], read.Select(one => one.Comment));
    }

    [Fact]
    public void A_spreadsheet_takes_no_comment_for_a_formula_and_a_file_without_sites_has_none()
    {
        var option = ListedParameter.Of(new Parameter("a", 1, 0, 3), [], isHeld: false) with { Comment = "-x\t+ 1" };

        Assert.Equal("name,start,min,max\na,1,0,3\n", ParameterFile.Write([option]));
        Assert.Equal(
            "name,start,min,max,site,comment\na,1,0,3,a.c:1:2,'-x + 1\n",
            ParameterFile.Write([option with { Sites = [new("a.c", 1, 2)] }]));
    }

    [Theory]
    [InlineData("a,1,0,3,a.c:12", "a.csv:2: 'a': the site 'a.c:12' is not path:line:column")]
    [InlineData("a,1,0,3,a.c:1:2 b.c", "is not path:line:column")]
    [InlineData("a,1,0,3,a.c:1:2\nb,1,0,3,a.c:1:2", "a.csv:3: 'b': line 2 has the site a.c:1:2 already")]
    public void A_bad_site_is_explained(string rows, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => ParameterFile.Parse(Header + rows, "a.csv")).Message);
}
