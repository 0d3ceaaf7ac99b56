using System.Text;
using Bspsa.Core;

namespace Bspsa.Matches.Processes;

/// <summary>Splits a command into words. Quotes group; nothing is expanded, and a backslash is a character.</summary>
internal static class CommandWords
{
    public static IReadOnlyList<string> Split(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char? quote = null;
        foreach (var character in command + ' ')
        {
            if (character == quote)
            {
                quote = null;
            }
            else if (quote is null && character is '"' or '\'')
            {
                quote = character;
                word ??= new StringBuilder();
            }
            else if (quote is not null || !char.IsWhiteSpace(character))
            {
                word ??= new StringBuilder();
                word.Append(character);
            }
            else if (word is not null)
            {
                words.Add(word.ToString());
                word = null;
            }
        }

        if (quote is not null)
        {
            throw new InputException($"the command `{command}` opens a {quote} quote and never closes it");
        }

        return words.Count > 0 ? words : throw new InputException("the command is empty; name a program to run");
    }
}
