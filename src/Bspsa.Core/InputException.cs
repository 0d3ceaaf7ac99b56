namespace Bspsa.Core;

/// <summary>Mistakes in what the user gave us. Each is one sentence that says where it is and what to do.</summary>
internal sealed class InputException(params IReadOnlyList<string> problems)
    : Exception(Secrets.Redact(string.Join('\n', problems)))
{
    public IReadOnlyList<string> Problems { get; } = [.. problems.Select(Secrets.Redact)];

    public static void ThrowIfAny(IReadOnlyList<string> problems)
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
