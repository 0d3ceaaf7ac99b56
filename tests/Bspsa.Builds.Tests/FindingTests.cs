using System.Text.RegularExpressions;
using Bspsa.Builds.Caching;
using Bspsa.Builds.Numbers;
using Bspsa.Core;
using Bspsa.Formats.Parameters;

namespace Bspsa.Builds.Tests;

/// <summary>
/// A case in <c>finding.txt</c> is a title, a selection and a source. Each number to be found is marked as «75», which
/// may go on with its name, its range as 25..150, and its count of sites as x2. Its twins are marked as ‹75›.
/// </summary>
public sealed partial class FindingTests : IDisposable
{
    private static readonly Dictionary<string, (string File, string Source)> Cases = MarkedCases.Read("finding.txt");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Titles => [.. Cases.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Titles))]
    public void Only_the_marked_numbers_are_found(string title)
    {
        var (selection, marked) = Cases[title];
        var path = NumberSelection.Parse(selection).Pattern;
        var tree = _scratch.TreeOf((path, Unmarked(marked)));
        var marks = Mark().Matches(marked)
            .ToDictionary(mark => MarkedCases.SiteAfter(path, Unmarked(marked[..mark.Index])));

        var survey = Find(tree, selection);

        var sites = survey.Found.SelectMany(number => number.Sites).ToList();
        Assert.Empty(sites.Except(marks.Keys));
        Assert.DoesNotContain(survey.Left, number => marks.ContainsKey(number.Site));
        Assert.Equal(marks.Count, sites.Count);
        foreach (var (site, mark) in marks)
        {
            var number = survey.Found.Single(one => one.Sites.Contains(site));
            string[] facts = [number.Name, $"{number.Min}..{number.Max}", $"x{number.Sites.Count}"];
            Assert.All(mark.Groups["fact"].Captures, fact => Assert.Contains(fact.Value, facts));
        }

        var starts = new SiteWriter(tree, Sited(survey)).Contents([.. survey.Found.Select(number => number.Value)]);
        Assert.All(starts.Values, bytes => Assert.Equal(File.ReadAllBytes(_scratch.PathOf(path)), bytes));
    }

    [Fact]
    public void The_fragment_with_a_case_of_each_kind_gives_its_answers()
    {
        var survey = Find(_scratch.TreeOf(("numbers.c", File.ReadAllText("Data/numbers.c"))), "numbers.c");

        FoundNumber Found(double value) => survey.Found.Single(number => number.Value == value);
        IEnumerable<string> Why(string text) => survey.Left.Where(one => one.Text == text).Select(one => one.Why);
        Assert.Equal([100, 320, 330, 500, 950, 240, 8, 75, 6, 570, 83, 0.75], survey.Found.Select(one => one.Value));
        Assert.All(survey.Found.Take(5), piece => Assert.Equal(2, piece.Sites.Count));
        Assert.Equal(("RAZOR_MARGIN", "#define RAZOR_MARGIN 240"), (Found(240).Name, Found(240).LineText));
        Assert.Equal([new NumberSite("numbers.c", 5, 22)], Found(240).Sites);
        Assert.True(Found(0.75).IsReal);
        Assert.Equal(6, Found(6).Max);
        Assert.True(Found(75).Promise > Found(100).Promise);
        Assert.Equal([Reasons.Scale], Why("1024"));
        Assert.Equal([Reasons.Scale, Reasons.Scale], Why("256"));
        Assert.Equal([Reasons.ChessRule], Why("100"));
        Assert.Equal([Reasons.Bits], Why("2047"));
        Assert.Equal([Reasons.Output], Why("3000"));
        Assert.Equal([Reasons.Offset], Why("4"));
        Assert.Equal([Reasons.Map, Reasons.Index, Reasons.Guard], Why("32"));
    }

    [Fact]
    public void A_constant_is_left_for_its_use_in_another_file()
    {
        var tree = _scratch.TreeOf(("search.h", "#define BONUS 48\n"), ("table.c", "\nint table[BONUS];\n"));

        Assert.Equal($"{Reasons.Index}, at table.c:2", Assert.Single(Find(tree, "search.h").Left).Why);
    }

    [Theory]
    [InlineData("struct Term terms[] = {{\"Pair\", &bonus}, {\"Rook\", &worth[ROOK]}};", 3)]
    [InlineData("void f() { add(&bonus); int *table = &worth[0]; }", 3)]
    [InlineData("int *f(int i) { if (i) return &bonus; return i ? &worth[0] : &worth[1]; }", 3)]
    [InlineData("int f(int i) { return (i & bonus) + (g(i) & worth[i]); }", 0)]
    public void Taking_an_address_is_no_work_on_bits(string uses, int found)
    {
        var tree = _scratch.TreeOf(("eval.c", "int bonus = 45;\nint worth[] = {310, 520};\n"), ("terms.c", uses));

        Assert.Equal(found, Find(tree, "eval.c").Found.Count);
    }

    [Theory]
    [InlineData("int bonus[2][8] = {{0, 25, 30, 35, 40, 45, 50, 0}, {0, 50, 45, 40, 35, 30, 25, 0}};", 6, 2)]
    [InlineData("int bonus[] = {0, 12, 14, 19, 19, 14, 12, 0};", 3, 2)]
    [InlineData("int bonus[] = {S(5, 7), S(9, 3), S(4, 6), S(0, 0), S(0, 0), S(4, 6), S(9, 3), S(5, 7)};", 6, 2)]
    [InlineData("int bonus[] = {12, 14, 19, 14, 12};", 5, 1)]
    [InlineData("int f(int score) { return score > -200 && score < 200; }", 1, 2)]
    [InlineData("int f(int score, int eval) { return score > -200 && eval < 200; }", 2, 1)]
    public void Both_sides_of_a_symmetry_are_one_parameter(string source, int parameters, int sites)
    {
        var found = Find(_scratch.TreeOf(("eval.c", source)), "eval.c").Found;

        Assert.Equal(Enumerable.Repeat(sites, parameters), found.Select(number => number.Sites.Count));
    }

    [Fact]
    public void A_twin_outside_the_chosen_lines_comes_along()
    {
        var tree = _scratch.TreeOf(("eval.c", "int worth[] = {\n100, 300,\n100, 300};\n"));

        Assert.All(Find(tree, "eval.c:2").Found, number => Assert.Equal([2, 3], number.Sites.Select(one => one.Line)));
    }

    [Theory]
    [InlineData("search.c", "engine/src", "engine/src/search.c")]
    [InlineData("./engine/src/search.c", "engine/src", "engine/src/search.c")]
    [InlineData(@"..\eval.h", "engine/src", "engine/eval.h")]
    [InlineData("**/*.{c,h}", "", "engine/eval.h engine/src/search.c")]
    [InlineData("engine/*", "", "engine/eval.h")]
    public void A_selection_is_tried_from_the_folder_and_then_from_the_top(string text, string folder, string paths)
    {
        var repository = new Repository(_scratch.PathOf("repository")).With("engine/src/search.c", "int margin = 50;")
            .With("engine/eval.h", "int margin = 70;").With("engine/Makefile", "JOBS = 12");
        repository.Commit();
        var tree = SourceTree.OfArchive(new Blobs(_scratch.Cache).PathOf(_scratch.Pack(repository.Folder)));

        var found = NumberFinder.Find(tree, [NumberSelection.Parse(text), NumberSelection.Parse(text)], folder).Found;

        Assert.Equal(paths.Split(' '), found.Select(number => number.Sites.Single().Path));
        Assert.Distinct(found.Select(number => number.Name));
    }

    [Theory]
    [InlineData("src/serach.c", "is not in the commit; did you mean 'src/search.c'?")]
    [InlineData("search.c", "did you mean 'src/search.c'?")]
    [InlineData("src", "it is a folder")]
    [InlineData("lib/*.c", "matches no file")]
    [InlineData("src/search.c:2-2", "holds no numbers")]
    [InlineData("src/search.c:50-60", "ends at line 2")]
    [InlineData("src/search.c:9-3", "put the lower first")]
    [InlineData("src/search.c:3-", "write FILE or FILE:FROM-TO")]
    [InlineData("", "write FILE or FILE:FROM-TO")]
    [InlineData("search.pas", "none of the languages")]
    [InlineData("weights.h", "a program wrote it")]
    public void A_bad_selection_is_explained(string text, string message)
    {
        var weights = text == "weights.h" ? string.Concat(Enumerable.Repeat("17,", 1_000_000)) : "";
        var tree = _scratch.TreeOf(
            ("src/search.c", "int a = 50;\n// 60\n"), ("search.pas", "a := 50;"), ("weights.h", weights));

        Assert.Contains(message, Assert.Throws<InputException>(() => Find(tree, text)).Message);
    }

    [Fact]
    public void Broken_source_is_read_without_a_crash_and_what_is_found_can_be_written()
    {
        var random = new Random(1);
        foreach (var (selection, marked) in Cases.Values.SelectMany(one => Enumerable.Repeat(one, 20)))
        {
            var path = NumberSelection.Parse(selection).Pattern;
            var text = string.Concat(Unmarked(marked).Skip(random.Next(40)).Where(_ => random.Next(15) > 0));
            var tree = _scratch.TreeOf((path, $"55 {text}"[random.Next(2)..]));

            var survey = Find(tree, path);

            Assert.All(survey.Found, number => Assert.InRange(number.Value, number.Min, number.Max));
            var contents = new SiteWriter(tree, Sited(survey)).Contents([.. survey.Found.Select(number => number.Max)]);
            Assert.Equal(survey.Found.Count > 0, contents.ContainsKey(path));
            File.Delete(_scratch.PathOf(path));
        }
    }

    [Theory]
    [InlineData("", "src/search.cpp src/movepick.cpp src/evaluate.cpp src/data.cpp")]
    [InlineData("small", "small/minnow.py")]
    public void The_likely_files_are_those_of_the_search_and_the_evaluation(string folder, string expected)
    {
        string[] paths =
        [
            "src/evaluate.cpp", "src/movepick.cpp", "src/search.cpp", "src/board.cpp", "src/nnue/evaluate.cpp",
            "src/syzygy/search.cpp", "tests/search.cpp", "third_party/lib/search.c", "scripts/search.py",
        ];
        var tree = _scratch.TreeOf(
        [
            .. paths.Select(path => (path, "int margin = 50;")),
            ("src/search.h", "int search(int depth);"),
            ("src/data.cpp", "const int piece_value[] = {100, 325, 500};"),
            ("small/minnow.py", "def quiesce(depth):\n    return depth * 50\n"),
        ]);

        Assert.Equal(expected.Split(' '), NumberFinder.LikelyFiles(tree, folder));
    }

    private static NumberSurvey Find(SourceTree tree, string selection) =>
        NumberFinder.Find(tree, [NumberSelection.Parse(selection)]);

    private static List<SitedNumber> Sited(NumberSurvey survey) =>
        [.. survey.Found.Select(number => new SitedNumber(number.Name, number.Sites, number.Value, number.IsReal))];

    private static string Unmarked(string marked) => Mark().Replace(marked, "${literal}");

    [GeneratedRegex("[«‹](?<literal>[^ »›]+)( (?<fact>[^ »]+))*[»›]")]
    private static partial Regex Mark();
}
