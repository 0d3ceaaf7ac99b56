namespace Bspsa.Builds.Building;

/// <summary>A network's file, as a build is given it.</summary>
internal static class Network
{
    public const string FileName = "network.nnue";

    /// <summary>Any program may hold so few bytes by chance.</summary>
    private const int Shortest = 16;

    /// <summary>Whether the engine holds the network's very bytes, or the name of the file that it was given.</summary>
    public static bool IsIn(string engine, string network)
    {
        var program = File.ReadAllBytes(engine);
        var size = new FileInfo(network).Length;
        return program.AsSpan().IndexOf("/network.nnue"u8) >= 0
            || (size >= Shortest && size <= program.Length
                && program.AsSpan().IndexOf(File.ReadAllBytes(network)) >= 0);
    }
}
