using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Bspsa.Reports;
using Bspsa.Reports.Documents;

namespace Bspsa.Web.Dashboard;

/// <summary>One HTML file with its styles, scripts and data inside, and a policy that lets nothing else run.</summary>
internal static class Page
{
    public const string Opening = "<!doctype html>\n<!-- Written by bspsa. -->\n";

    public static string Dashboard() => Write("dashboard.js", connectsTo: "'self'", TuneExport.ValueFormats);

    public static string Report(ReportDocument report) => Write("report.js", connectsTo: "'none'", report);

    private static string Write<T>(string entry, string connectsTo, T data)
    {
        var style = Assets.Read("uPlot.min.css") + Assets.Read("style.css");
        var library = $"/*\n{Assets.Read("LICENSE")}\n*/\n{Assets.Read("uPlot.iife.min.js")}";
        var script = ModuleLinker.Link(entry);
        var policy = $"default-src 'none'; script-src {Hash(library)} {Hash(script)}; style-src {Hash(style)}; "
            + $"connect-src {connectsTo}; img-src data:; base-uri 'none'; form-action 'none'; "
            + "require-trusted-types-for 'script'";
        return $"""
            {Opening}<html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>bspsa</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Assets.Read("icon.svg"))}">
            <style>{style}</style>
            </head>
            <body>
            {Assets.Read("body.html")}
            <script id="data" type="application/json">{JsonSerializer.Serialize(data, Json.Compact)}</script>
            <script>{library}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
    }

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
