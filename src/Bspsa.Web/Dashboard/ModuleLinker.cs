using System.Text;
using System.Text.RegularExpressions;

namespace Bspsa.Web.Dashboard;

/// <summary>
/// Joins our JavaScript modules into one script, since a self-contained file has nowhere to import from. Each keeps
/// its own scope. ESLint holds them to the forms of import and export that are known here.
/// </summary>
internal static partial class ModuleLinker
{
    [GeneratedRegex("""^import (?<names>\{[^}]*\}) from "\./(?<file>[\w.-]+)";""", RegexOptions.Multiline)]
    private static partial Regex Import { get; }

    [GeneratedRegex(@"^export (?=(?:async function|function|class|const) (?<name>\w+))", RegexOptions.Multiline)]
    private static partial Regex Export { get; }

    public static string Link(string entry)
    {
        var script = new StringBuilder("const modules = {};\n");
        Append(entry, script, []);
        return script.ToString();
    }

    private static void Append(string file, StringBuilder script, HashSet<string> linked)
    {
        if (!linked.Add(file))
        {
            return;
        }

        var source = Assets.Read(file);
        foreach (Match import in Import.Matches(source))
        {
            Append(import.Groups["file"].Value, script, linked);
        }

        var body = Export.Replace(Import.Replace(source, """const ${names} = modules["${file}"];"""), "");
        var exports = string.Join(", ", Export.Matches(source).Select(export => export.Groups["name"].Value));
        script.Append($"modules[\"{file}\"] = (() => {{\n" + body + $"return {{ {exports} }};\n}})();\n");
    }
}
