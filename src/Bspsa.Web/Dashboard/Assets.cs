namespace Bspsa.Web.Dashboard;

/// <summary>The browser's files, which are embedded in this assembly.</summary>
internal static class Assets
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Assets).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The dashboard has no file {name}."));

        // A browser does the same before it hashes a script.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
