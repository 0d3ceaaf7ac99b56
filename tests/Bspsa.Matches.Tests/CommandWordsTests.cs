using Bspsa.Core;
using Bspsa.Matches.Processes;

namespace Bspsa.Matches.Tests;

public sealed class CommandWordsTests
{
    [Theory]
    [InlineData(" python3\tjudge.py  -v ", "python3|judge.py|-v")]
    [InlineData("\"C:\\My Tools\\j.exe\" --name='a \"b\"' ''", "C:\\My Tools\\j.exe|--name=a \"b\"|")]
    [InlineData("j $HOME * ; `x`", "j|$HOME|*|;|`x`")]
    public void Quotes_group_and_nothing_expands(string command, string words) =>
        Assert.Equal(words.Split('|'), CommandWords.Split(command));

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("judge it's", "never closes")]
    public void A_broken_command_is_refused(string command, string said) =>
        Assert.Contains(said, Assert.Throws<InputException>(() => CommandWords.Split(command)).Message);
}
