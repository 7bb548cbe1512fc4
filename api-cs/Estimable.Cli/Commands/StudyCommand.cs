using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>A command that reads a study, with the options that all of those share.</summary>
internal abstract class StudyCommand(string name, string description) : Subcommand(name, description)
{
    private const int MostNotesShown = 12;

    private readonly Argument<string> study = new("STUDY") { Description = "The study file, or a PEtab problem." };

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print one JSON object in place of the tables.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string> data = new("--data")
    {
        Description = "Read this table in place of the first experiment's.",
        HelpName = "FILE",
    };

    private readonly Option<string> folder = new("--out")
    {
        Description = "Also write the results to this folder: JSON, CSV and report.html.",
        HelpName = "FOLDER",
    };

    private readonly Option<string> threads = new("--threads")
    {
        Description = "Use at most this many threads; by default, one per core. Results do not depend on it.",
        HelpName = "N",
    };

    private readonly Option<string> seed = new("--seed")
    {
        Description = "The seed of every random draw; by default, the study's or 0.",
        HelpName = "N",
    };

    /// <summary>Its own options, and its arguments after the study.</summary>
    public virtual IEnumerable<Symbol> Flags => [];

    public sealed override IEnumerable<Symbol> Symbols => [study, json, data, folder, threads, seed, .. Flags];

    public sealed override ExitStatus Execute(Invocation invocation)
    {
        var given = invocation.Arguments;
        var overrides = new StudyOverrides
        {
            Data = PathOf(given.GetValue(data), data),
            Seed = WholeNumber(given.GetResult(seed), least: int.MinValue),
            Threads = WholeNumber(given.GetResult(threads), least: 1),
        };
        var file = StudyFile.Load(PathOf(given.GetValue(study), study)!, overrides);
        ShowNotes(file.Notes, invocation.Terminal);
        invocation.Cancellation.ThrowIfCancellationRequested();

        var job = new Job(file, invocation)
        {
            OutFolder = PathOf(given.GetValue(folder), folder),
            WantsJson = given.GetValue(json),
        };
        var status = Execute(job);
        return invocation.Cancellation.IsCancellationRequested ? ExitStatus.Cancelled : status;
    }

    protected abstract ExitStatus Execute(Job job);

    private static string? PathOf(string? text, Symbol symbol) =>
        text is null || !string.IsNullOrWhiteSpace(text)
            ? text
            : throw new BadInputException($"{symbol.Name} needs a path, but is empty.");

    private static int? WholeNumber(OptionResult? option, int least)
    {
        if (option is not { Tokens: [var token] })
        {
            return null;
        }

        return int.TryParse(token.Value, CultureInfo.InvariantCulture, out var number) && number >= least
            ? number
            : throw new BadInputException(
                $"{option.Option.Name} must be a whole number{(least > 0 ? " above zero" : "")}; "
                    + $"it is '{token.Value}'."
            );
    }

    private static void ShowNotes(IReadOnlyList<string> notes, Terminal terminal)
    {
        foreach (var note in notes.Take(MostNotesShown))
        {
            terminal.Say($"note: {note}");
        }

        if (notes.Count > MostNotesShown)
        {
            terminal.Say(
                $"note: There are {notes.Count - MostNotesShown} more notes on the data. --json lists them all."
            );
        }
    }
}
