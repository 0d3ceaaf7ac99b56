namespace Bspsa.Cluster.Tests.Support;

/// <summary>Files that several tests need.</summary>
internal static class Files
{
    public static string TwoParameters(this Workspace work) =>
        work.Write("two.csv", "name,start,min,max\nA,20,0,100\nB,80,0,100\n");

    /// <summary>A program of its own name and digest, which runs the test engine.</summary>
    public static string Wrapper(this Workspace work, string name, string arguments)
    {
        // Written by another process: one that we fork meanwhile would hold it open, and it could not be run.
        var text = work.Write($"{name}.text", $"#!/bin/sh\nexec '{Programs.TestEngine}' {arguments}\n");
        using var install = System.Diagnostics.Process.Start("install", [text, work.PathOf(name)]);
        install.WaitForExit();
        return work.PathOf(name);
    }

    public static void AssertEachTicketOnce(this IEnumerable<Pair> pairs, long budget) =>
        Assert.Equal(Enumerable.Range(1, (int)budget), pairs.Select(pair => (int)pair.Ticket).Order());
}
