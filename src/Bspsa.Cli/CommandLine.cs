using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Bspsa.Cli.Display;
using Bspsa.Core;
using Bspsa.Planning.Settings;
using Bspsa.Storage;

namespace Bspsa.Cli;

/// <summary>Parses the arguments, runs the command, and turns any failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, CommandDefinition[] definitions)
    {
        try
        {
            Terminal.UseUnicode();
            return (int)await DispatchAsync(args is [] ? ["--help"] : args, definitions);
        }
        catch (Exception failure)
        {
            var (code, problems) = failure switch
            {
                InputException mistakes => (ExitCode.BadInput, mistakes.Problems),
                StoreException or UnknownTuneException => (ExitCode.BadInput, [failure.Message]),
                RunFailedException or IOException or UnauthorizedAccessException =>
                    (ExitCode.Failed, [failure.Message]),
                _ when Terminal.IsDebugging => (ExitCode.Failed, [failure.ToString()]),
                _ => (ExitCode.Failed, [$"{failure.Message} This is a fault in bspsa; BSPSA_DEBUG=1 shows where."]),
            };
            foreach (var problem in problems)
            {
                Terminal.Say($"error: {problem}");
            }

            return (int)code;
        }
        finally
        {
            Terminal.Logs.Flush();
        }
    }

    private static async Task<ExitCode> DispatchAsync(string[] args, CommandDefinition[] definitions)
    {
        var root = new RootCommand(
            "Tunes a chess engine's parameters, or anything else that can be compared, by Bayesian SPSA.");
        var commands = definitions.ToDictionary(Build);
        commands.Keys.ToList().ForEach(root.Subcommands.Add);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, commands);

        // An argument that begins with @ is an argument, not a file of more.
        var parsed =
            root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is HelpWithExamples || (parsed.Errors.Count == 0 && parsed.CommandResult.Command == root))
        {
            return (ExitCode)parsed.Invoke();
        }

        if (!commands.TryGetValue(parsed.CommandResult.Command, out var definition))
        {
            var advice =
                GivenSettings.Suggest(args[0], definitions.Select(known => known.Name), "`bspsa --help` lists them");
            throw new InputException($"there is no command '{args[0]}'{advice}");
        }

        return await definition.Run(Read(parsed, definition));
    }

    private static Command Build(CommandDefinition definition)
    {
        var command = new Command(definition.Name, definition.Summary);
        if (definition.Operand is { } operand)
        {
            var arity = operand.IsRequired ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
            command.Arguments.Add(new Argument<string>(operand.Name) { Description = operand.Help, Arity = arity });
        }

        foreach (var setting in definition.Settings)
        {
            Option option = setting.Placeholder is null
                ? new Option<bool>(setting.Flag)
                : new Option<string[]>(setting.Flag)
                {
                    HelpName = setting.Placeholder,
                    Arity = ArgumentArity.OneOrMore,
                };
            option.Description = setting.Help;
            command.Options.Add(option);
        }

        return command;
    }

    private static Invocation Read(ParseResult parsed, CommandDefinition definition)
    {
        var operand = parsed.CommandResult.Command.Arguments is [var argument]
            && parsed.GetResult(argument)?.Tokens is [var token] ? token.Value : null;
        var help = $"see `bspsa {definition.Name} --help`";
        var unknown = parsed.UnmatchedTokens.Prepend(operand).FirstOrDefault(word => word?.StartsWith('-') == true);
        if (unknown?.Split('=')[0] is { } flag)
        {
            var advice = GivenSettings.Suggest(flag, definition.Settings.Select(setting => setting.Flag), help);
            throw new InputException($"{definition.Name} has no flag {flag}{advice}");
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            throw new InputException($"'{extra}' was not expected; put a value that has spaces in quotes, or {help}");
        }

        if (definition.Operand is { IsRequired: true } && operand is null)
        {
            throw new InputException(
                $"{definition.Name} needs the {definition.Operand.Name} of a tune; `bspsa status` lists them");
        }

        InputException.ThrowIfAny([.. parsed.Errors.Select(error => $"{error.Message.TrimEnd('.')}; {help}")]);
        var flags = new GivenSettings();
        foreach (var (setting, option) in definition.Settings.Zip(parsed.CommandResult.Command.Options))
        {
            if (parsed.GetResult(option) is { Implicit: false } result)
            {
                // As in most programs, the last of a repeated flag wins.
                var texts = result.Tokens.Select(value => value.Value).DefaultIfEmpty("true");
                flags.Add(setting, (setting.IsRepeatable ? texts : texts.TakeLast(1))
                    .Select(text => new Given(text, setting.Flag, Environment.CurrentDirectory)));
            }
        }

        // A tune file's store wins over the folder's, so those commands add the defaults once they have read it.
        if (definition.Operand != Operand.TuneFile && definition.Settings.Contains(Keys.Data))
        {
            FolderDefaults.AddStore(flags);
        }

        return new Invocation(operand, flags) { Taken = definition.Settings };
    }

    private sealed class HelpWithExamples(HelpAction standard, Dictionary<Command, CommandDefinition> commands)
        : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = standard.Invoke(parseResult);
            var examples = commands.GetValueOrDefault(parseResult.CommandResult.Command)?.Examples
                ?? commands.Values.First().Examples;
            Console.WriteLine($"Examples:{string.Concat(examples.Select(example => $"\n  bspsa {example}"))}");
            return code;
        }
    }
}
