namespace Bspsa.Harness;

/// <summary>bspsa's arguments, with the folder to run it in and what is added to its environment.</summary>
internal sealed record Command(string[] Arguments, string Folder, Dictionary<string, string> Environment);
