using System.Globalization;
using System.Runtime.Versioning;
using System.Text;
using System.Text.RegularExpressions;
using Bspsa.Builds.Applying;
using Bspsa.Core;

namespace Bspsa.Builds.Tests;

/// <summary>
/// A case in <c>apply.txt</c> is a title, a file's name, and each parameter with its start and result, and with a part
/// of the reason if it must be left. Then comes the source, with each change as «before→after».
/// </summary>
[SupportedOSPlatform("linux")]
public sealed partial class ApplyTests : IDisposable
{
    private static readonly Dictionary<string, string> Cases = File.ReadAllText("Data/apply.txt")
        .Split("\n== ").Select(text => text.TrimStart('=', ' ').Split(" | ", 2))
        .ToDictionary(one => one[0], one => one[1]);

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Titles => [.. Cases.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Titles))]
    public void Only_the_marked_literals_change_and_a_second_run_changes_nothing(string title)
    {
        var head = Cases[title].Split('\n')[0].Split(" | ");
        var source = Cases[title].Split('\n', 2)[1];
        var rows = head[1].Split("; ").Select(row => row.Split(" !")).ToList();
        var values = rows.ConvertAll(row => Value(row[0]));
        var path = _scratch.PathOf(head[0]);
        File.WriteAllText(path, Change().Replace(source, "$1"));

        var edit = new SourceEdit(_scratch.Folder, values);
        edit.Write();

        Assert.All(rows.Zip(edit.Placements), one => Assert.True(
            one.First is [_, var reason]
                ? one.Second.Site is null && one.Second.Remark!.Contains(reason)
                : one.Second.Site is not null,
            $"{one.Second.Name}: {one.Second.Remark}"));
        Assert.Equal(Change().Replace(source, "$2"), File.ReadAllText(path));
        var again = new SourceEdit(_scratch.Folder, values);
        Assert.Empty(again.Diff());
        Assert.Equal(edit.Placements.Select(one => one.Site is null), again.Placements.Select(one => one.Site is null));
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void Every_other_byte_and_the_file_s_mode_stay(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        var path = _scratch.PathOf("a.h");
        byte[] Bytes(int value) =>
            [.. encoding.Preamble, .. encoding.GetBytes($"#define A\t{value} {lineEnd}// café{lineEnd}\u001a")];
        File.WriteAllBytes(path, Bytes(5));
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);

        new SourceEdit(_scratch.Folder, [Value("A 5 12")]).Write();

        Assert.Equal(Bytes(12), File.ReadAllBytes(path));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    [Theory]
    [InlineData("engine", "int A = 6;", "A = 5")]
    [InlineData("engine.py", "int A = 5;", "A = 6")]
    public void A_script_is_written_only_where_it_is_the_engine(string program, string c, string python)
    {
        File.WriteAllText(_scratch.PathOf("a.c"), "int A = 5;");
        File.WriteAllText(_scratch.PathOf("b.py"), "A = 5");

        new SourceEdit(_scratch.Folder, [Value("A 5 6")], program).Write();

        Assert.Equal([c, python], Directory.GetFiles(_scratch.Folder).Order().Select(File.ReadAllText));
    }

    [Fact]
    public void A_list_of_values_is_written_only_where_the_source_names_it()
    {
        File.WriteAllText(_scratch.PathOf("a.zig"), """const text = @embedFile("b.txt");""");
        File.WriteAllText(_scratch.PathOf("b.txt"), "A, 5\r\nB, -5\r\n");
        File.WriteAllText(_scratch.PathOf("c.txt"), "A, 5\nB, -5\n");

        new SourceEdit(_scratch.Folder, [Value("A 5 6"), Value("B -5 2")]).Write();

        Assert.Equal("A, 6\r\nB, 2\r\n", File.ReadAllText(_scratch.PathOf("b.txt")));
        Assert.Equal("A, 5\nB, -5\n", File.ReadAllText(_scratch.PathOf("c.txt")));
    }

    [Fact]
    public void A_write_that_fails_leaves_every_file_as_it_was()
    {
        File.WriteAllText(_scratch.PathOf("a.c"), "int A = 5;");
        File.WriteAllText(_scratch.PathOf("b.c"), "int B = 5;");
        Directory.CreateDirectory(_scratch.PathOf("b.c.bspsa-new"));

        Assert.Throws<InputException>(new SourceEdit(_scratch.Folder, [Value("A 5 6"), Value("B 5 6")]).Write);

        Assert.Equal(
            ["int A = 5;", "int B = 5;"], Directory.GetFiles(_scratch.Folder).Order().Select(File.ReadAllText));
    }

    [Fact]
    public void A_rename_that_fails_has_the_earlier_files_put_back()
    {
        var edit = EditOfThreeFiles(failingRenames: [3]);

        var failure = Assert.Throws<InputException>(edit.Write);

        Assert.Contains("rename 3 is refused", failure.Message);
        Assert.Equal(["int A = 5;", "int B = 5;", "int C = 5;"], Texts());
    }

    [Fact]
    public void A_file_that_cannot_be_put_back_is_named_and_the_others_are_put_back()
    {
        var edit = EditOfThreeFiles(failingRenames: [3, 4]);

        var failure = Assert.Throws<SourceLeftChangedException>(edit.Write);

        Assert.Contains("rename 3 is refused", failure.Message);
        Assert.Contains("rename 4 is refused", failure.Message);
        Assert.EndsWith("left changed: a.c", failure.Message);
        Assert.Equal(["int A = 6;", "int B = 5;", "int C = 5;"], Texts());
    }

    [Fact]
    public void An_undo_puts_back_all_that_it_can_and_names_the_rest()
    {
        var edit = EditOfThreeFiles(failingRenames: [5]);
        edit.Write();
        Directory.CreateDirectory(_scratch.PathOf("a.c.bspsa-new"));

        var failure = Assert.Throws<SourceLeftChangedException>(edit.Undo);

        Assert.EndsWith("left changed: a.c, c.c", failure.Message);
        Assert.Equal(["int A = 6;", "int B = 5;", "int C = 6;"], Texts());
    }

    [Fact]
    public void A_source_cut_anywhere_is_read_without_a_fault_and_keeps_its_length_in_lines()
    {
        var random = new Random(1);
        foreach (var text in Cases.Values.SelectMany(text => Enumerable.Repeat(text, 25)))
        {
            var head = text.Split('\n')[0].Split(" | ");
            var source = Change().Replace(text.Split('\n', 2)[1], "$1");
            var from = random.Next(source.Length);
            var path = _scratch.PathOf(head[0]);
            var damaged = $" {source.Remove(from, random.Next(Math.Min(40, source.Length - from) + 1))}";
            File.WriteAllText(path, damaged);

            var values = head[1].Split("; ").Select(row => Value(row.Split(" !")[0])).ToList();
            new SourceEdit(_scratch.Folder, values).Write();

            Assert.Equal(damaged.Count('\n'), File.ReadAllText(path).Count('\n'));
            File.Delete(path);
        }
    }

    private static NewValue Value(string row)
    {
        var words = row.Split(' ');
        var numbers = words[^2..].Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray();
        var parameter = new Parameter(string.Join(' ', words[..^2]), numbers[0], -9999, 9999);
        return new NewValue(parameter with { IsInteger = numbers.All(double.IsInteger) }, numbers[1]);
    }

    /// <summary>The renames are counted from 1.</summary>
    private SourceEdit EditOfThreeFiles(int[] failingRenames)
    {
        File.WriteAllText(_scratch.PathOf("a.c"), "int A = 5;");
        File.WriteAllText(_scratch.PathOf("b.c"), "int B = 5;");
        File.WriteAllText(_scratch.PathOf("c.c"), "int C = 5;");
        var renames = 0;
        return new SourceEdit(_scratch.Folder, [Value("A 5 6"), Value("B 5 6"), Value("C 5 6")])
        {
            TakeDraft = file =>
            {
                renames++;
                if (failingRenames.Contains(renames))
                {
                    throw new IOException($"rename {renames} is refused.");
                }

                file.TakeDraft();
            },
        };
    }

    /// <summary>Of every file in the folder, so a draft that is left behind shows too.</summary>
    private IEnumerable<string> Texts() => Directory.GetFiles(_scratch.Folder).Order().Select(File.ReadAllText);

    [GeneratedRegex("«(.*?)→(.*?)»")]
    private static partial Regex Change();
}
