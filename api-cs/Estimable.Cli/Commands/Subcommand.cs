using System.CommandLine;

namespace Estimable.Cli;

/// <summary>One use of the tool: its parsed command line, where it prints, and Ctrl-C.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, CancellationToken Cancellation);

/// <summary>A word after <c>estimable</c>. Every class that derives from this one is offered.</summary>
internal abstract class Subcommand(string name, string description)
{
    public string Name => name;

    public string Description => description;

    /// <summary>All its arguments and options.</summary>
    public abstract IEnumerable<Symbol> Symbols { get; }

    /// <summary>
    /// In the order of the help and of <c>run</c>. Fresh instances, because an option belongs to one command line.
    /// </summary>
    public static List<Subcommand> All() =>
        [
            new InitCommand(),
            new RunCommand(),
            new SimulateVerb(),
            new RankVerb(),
            new ScreenVerb(),
            new DesignVerb(),
            new FitVerb(),
            new TuneVerb(),
            new TrackVerb(),
            new MergeVerb(),
            new SchemaCommand(),
            new SynthesizeVerb(),
        ];

    public abstract ExitStatus Execute(Invocation invocation);
}
