using Bspsa.Core;

namespace Bspsa.Planning.Settings;

/// <summary>The user's mistakes that have been found so far. They are gathered, so that all are told at once.</summary>
internal sealed class Problems(params IEnumerable<string> earlier)
{
    private const int MostShown = 50;

    private readonly List<string> _found = [.. earlier];

    public IReadOnlyList<string> Found => [.. _found];

    public void Add(string problem) => _found.Add(problem);

    public void Add(Given given, string problem) => Add($"{given.Where} {problem}");

    /// <summary>Runs a step that may find mistakes. If it does, they are noted and the result is null.</summary>
    public T? Attempt<T>(Func<T> step)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException mistakes)
        {
            _found.AddRange(mistakes.Problems);
            return null;
        }
    }

    /// <summary>Runs a step that the rest depends on. If it finds mistakes, they are thrown with the others.</summary>
    public T Require<T>(Func<T> step)
        where T : class =>
        Attempt(step) ?? throw ToException();

    public void ThrowIfAny()
    {
        if (_found.Count > 0)
        {
            throw ToException();
        }
    }

    public InputException ToException()
    {
        var problems = _found.Distinct().ToList();
        if (problems.Count <= MostShown + 1)
        {
            return new InputException(problems);
        }

        return new InputException([.. problems.Take(MostShown), $"and {problems.Count - MostShown} more"]);
    }
}
