using System.CommandLine;
using System.CommandLine.Help;

namespace Estimable.Cli;

/// <summary>
/// Parses the command line, runs the command, and turns every failure into a message and an exit status.
/// </summary>
internal static class CommandLine
{
    private const string Summary = "Rank, screen, design for, fit, track and tune the parameters of an ODE model.";

    private const string Footer = """
        Get started:
          estimable init demo              write a model, data and a study to start from
          estimable run demo/study.yaml    rank and fit it, and write a report

        Exit status: 0 done, 1 the numerics failed, 2 bad input, 130 stopped with Ctrl-C.

        """;

    public static string Version => typeof(Model).Assembly.GetName().Version!.ToString(3);

    public static ExitStatus Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return Dispatch(args, terminal, cancellation);
        }
        catch (Exception error)
        {
            var problem = Problem.Of(error);
            terminal.Say($"error: {problem.Message}");
            return problem.Status;
        }
    }

    private static ExitStatus Dispatch(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var subcommands = Subcommand.All();
        var version = new Option<bool>("--version") { Description = "Show the version." };
        var root = new Command("estimable", Summary)
        {
            new HelpOption("--help", "-h") { Description = "Show this help." },
            version,
        };
        subcommands.ForEach(subcommand => root.Add(Describe(subcommand)));

        string[] words = args switch
        {
            [] => ["--help"],
            ["help", .. var topic] => [.. topic, "--help"],
            _ => args,
        };
        var parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        if (parsed.Action is HelpAction)
        {
            ShowHelp(parsed, args.Length == 0 ? terminal.Error : terminal.Output, withFooter: command == root);
            return args.Length == 0 ? ExitStatus.BadInput : ExitStatus.Done;
        }

        if (parsed.GetResult(version) is { Implicit: false })
        {
            terminal.Output.WriteLine(Version);
            terminal.Output.Flush();
            return ExitStatus.Done;
        }

        if (MistakeIn(parsed, root) is { } mistake)
        {
            throw new BadInputException(
                $"{mistake} See 'estimable {(command == root ? "" : $"{command.Name} ")}--help'."
            );
        }

        var chosen = subcommands.Find(subcommand => subcommand.Name == command.Name)!;
        return chosen.Execute(new Invocation(parsed, terminal, cancellation));
    }

    private static Command Describe(Subcommand subcommand)
    {
        var command = new Command(subcommand.Name, subcommand.Description);
        foreach (var symbol in subcommand.Symbols)
        {
            if (symbol is Option option)
            {
                command.Add(option);
            }
            else
            {
                command.Add((Argument)symbol);
            }
        }

        return command;
    }

    private static void ShowHelp(ParseResult parsed, TextWriter writer, bool withFooter)
    {
        parsed.Invoke(new InvocationConfiguration { Output = writer, EnableDefaultExceptionHandler = false });
        writer.Write(withFooter ? Footer : "");
        writer.Flush();
    }

    private static string? MistakeIn(ParseResult parsed, Command root)
    {
        var command = parsed.CommandResult.Command;
        if (command == root)
        {
            var word = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : "";
            return File.Exists(word)
                ? $"A verb must come before the study, as in 'estimable run {word}'."
                : $"Unknown verb '{word}'. {Names.Suggest(word, root.Subcommands.Select(known => known.Name))}";
        }

        // The parser takes an unknown option for an argument.
        var arguments = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>();
        var loose = arguments
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (loose.FirstOrDefault(word => word.StartsWith('-') && !File.Exists(word)) is { } unknown)
        {
            return $"Unknown option '{unknown}'. "
                + $"{Names.Suggest(unknown, command.Options.Select(option => option.Name))}";
        }

        return parsed.Errors.Count == 0 ? null
            : arguments.FirstOrDefault(given => given.Tokens.Count == 0 && given.Errors.Any()) is { } missing
                ? $"'{command.Name}' needs its {missing.Argument.Name} argument."
            : parsed.Errors[0].Message;
    }
}
