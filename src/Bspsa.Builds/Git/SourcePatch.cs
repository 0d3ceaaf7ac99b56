using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Bspsa.Builds.Applying;

namespace Bspsa.Builds.Git;

/// <summary>Writes an edit as a mail that <c>git am</c> takes.</summary>
internal static class SourcePatch
{
    public const string DefaultAuthor = "bspsa <bspsa@localhost>";

    /// <summary>The line by which git knows a patch of its own. The date is a constant of the format.</summary>
    private const string FirstLine = "From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001";

    private const int ContextLines = 3;

    /// <summary>
    /// <paramref name="edit"/> comes from <see cref="SourceEdit.OfCommit"/>. The text is to be saved as UTF-8, with its
    /// line ends as they are. It is null if nothing changes.
    /// </summary>
    public static string? Of(SourceEdit edit, string subject, string body, string author = DefaultAuthor)
    {
        var changes = edit.Changes();
        if (changes is [])
        {
            return null;
        }

        // Until the end, each character stands for a byte, so that a file of any encoding keeps its own.
        var content = new StringBuilder(AsBytes($"{body.ReplaceLineEndings("\n").Trim()}\n---\n"));
        foreach (var (file, text) in changes)
        {
            AppendDiff(content, file.Name, Lines(file.Bytes(file.Text)), Lines(file.Bytes(text)));
        }

        // git am drops a carriage return that is not quoted.
        var bytes = Encoding.Latin1.GetBytes(content.ToString());
        var isPlain = Utf8.IsValid(bytes) && !bytes.AsSpan().ContainsAny((byte)'\r', (byte)0);
        string[] lines =
        [
            FirstLine,
            $"From: {author.ReplaceLineEndings(" ")}",
            $"Subject: [PATCH] {subject.ReplaceLineEndings(" ")}",
            "MIME-Version: 1.0",
            "Content-Type: text/plain; charset=UTF-8",
            $"Content-Transfer-Encoding: {(isPlain ? "8bit" : "quoted-printable")}",
            "",
            isPlain ? Encoding.UTF8.GetString(bytes) : string.Concat(bytes.Select(QuotedPrintable)),
        ];
        return string.Join('\n', lines);
    }

    private static string AsBytes(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));

    private static string QuotedPrintable(byte value) =>
        value is (byte)'\n' or (byte)'\t' or (>= (byte)' ' and <= (byte)'~' and not (byte)'=')
            ? $"{(char)value}"
            : $"={value:X2}";

    /// <summary>Each as a diff ends it.</summary>
    private static List<string> Lines(byte[] bytes)
    {
        var parts = Encoding.Latin1.GetString(bytes).Split('\n');
        List<string> lines = [.. parts[..^1].Select(line => $"{line}\n")];
        if (parts[^1] != "")
        {
            lines.Add($"{parts[^1]}\n\\ No newline at end of file\n");
        }

        return lines;
    }

    private static string Quoted(string path)
    {
        var escaped = path.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\t", "\\t").Replace("\n", "\\n");
        return AsBytes(escaped == path && !path.Contains(' ') ? path : $"\"{escaped}\"");
    }

    /// <summary>No edit adds or removes a line, so the two sides have the same line numbers.</summary>
    private static void AppendDiff(StringBuilder diff, string path, List<string> old, List<string> now)
    {
        var before = Quoted($"a/{path}");
        var after = Quoted($"b/{path}");
        diff.Append(CultureInfo.InvariantCulture, $"diff --git {before} {after}\n--- {before}\n+++ {after}\n");
        foreach (var (from, to) in Hunks(old, now))
        {
            diff.Append(CultureInfo.InvariantCulture, $"@@ -{from + 1},{to - from} +{from + 1},{to - from} @@\n");
            for (var line = from; line < to; line++)
            {
                diff.Append(old[line] == now[line] ? $" {old[line]}" : $"-{old[line]}+{now[line]}");
            }
        }
    }

    private static List<(int From, int To)> Hunks(List<string> old, List<string> now)
    {
        List<(int From, int To)> hunks = [];
        foreach (var line in Enumerable.Range(0, old.Count).Where(line => old[line] != now[line]))
        {
            var from = Math.Max(0, line - ContextLines);
            var to = Math.Min(old.Count, line + ContextLines + 1);
            if (hunks is [.., var last] && last.To >= from)
            {
                hunks[^1] = (last.From, to);
            }
            else
            {
                hunks.Add((from, to));
            }
        }

        return hunks;
    }
}
