using System.CommandLine;

namespace Estimable.Cli;

/// <summary>The order of the commands in the help, and of the steps of <c>run</c>.</summary>
internal enum Step
{
    Init,
    Run,
    Simulate,
    Rank,
    Screen,
    Design,
    Fit,
    Tune,
    Track,
    Other,
}

/// <summary>One use of the tool: its parsed command line, where it prints, and Ctrl-C.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, CancellationToken Cancellation);

/// <summary>A word after <c>estimable</c>. Every class that derives from this one is offered.</summary>
internal abstract class Subcommand(string name, string description, Step step)
{
    public string Name => name;

    public string Description => description;

    public Step Step => step;

    /// <summary>All its arguments and options.</summary>
    public abstract IEnumerable<Symbol> Symbols { get; }

    /// <summary>Fresh instances, because an option belongs to one command line.</summary>
    public static List<Subcommand> All()
    {
        var all = new List<Subcommand>();
        foreach (var type in typeof(Subcommand).Assembly.GetTypes())
        {
            if (type.IsSubclassOf(typeof(Subcommand)) && !type.IsAbstract)
            {
                all.Add((Subcommand)Activator.CreateInstance(type, nonPublic: true)!);
            }
        }

        all.Sort((a, b) => a.Step != b.Step ? a.Step - b.Step : string.CompareOrdinal(a.Name, b.Name));
        return all;
    }

    public abstract ExitStatus Execute(Invocation invocation);
}
