using System.Collections.ObjectModel;
using Estimable.Files.Petab;

namespace Estimable.Files;

/// <summary>An estimation problem in PEtab format 1 (Schmiester et al. 2021), as an ordinary study.</summary>
public sealed class PetabProblem
{
    internal PetabProblem(PetabFiles files)
    {
        var mapping = new PetabMapping(files);
        (Study, Rows, Warnings) = (mapping.Study, mapping.Rows, mapping.Warnings);
    }

    /// <summary>
    /// The model at the nominal parameters, with the estimated ones as candidates and an experiment for each pair of
    /// pre-equilibration and simulation conditions.
    /// </summary>
    public Study Study { get; }

    /// <summary>What in the tables may be a mistake, such as a parameter that nothing uses.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<PlacedRow> Rows { get; }

    /// <summary>Reads a problem's YAML file, and the model and tables that it names.</summary>
    /// <exception cref="BadInputException">A file is missing or damaged, or the files do not fit together.</exception>
    public static PetabProblem Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new PetabProblem(PetabFiles.Read(Entry.Load(path)));
    }

    /// <summary>Simulates every row of the measurement table, and scores the data.</summary>
    /// <param name="study"><see cref="Study"/> with other values or solver options; by default, as it is.</param>
    public PetabSimulation Simulate(Study? study = null)
    {
        study ??= Study;
        if (!ReferenceEquals(study.Experiments, Study.Experiments))
        {
            throw new BadInputException("The study must keep the PEtab problem's experiments.");
        }

        // The study's own Set only moves nominal values into their bounds for a fit, and a score must not have that.
        var asListed = study with { Set = ReadOnlyDictionary<string, double>.Empty };
        var evaluation = (ReferenceEquals(study.Set, Study.Set) ? asListed : study).Evaluate();
        return new PetabSimulation
        {
            LogLikelihood = evaluation.LogLikelihood,
            Chi2 = evaluation.Chi2,
            LogPrior = evaluation.LogPrior,
            Simulation = [.. Rows.Select(row => evaluation.Simulated[row.Experiment][row.Measurement])],
            Failure = evaluation.Failure,
        };
    }
}
