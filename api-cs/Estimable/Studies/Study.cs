using System.Collections.ObjectModel;

namespace Estimable;

/// <summary>
/// A model with what is uncertain, what is measured and the experiments. Every method starts from one.
/// </summary>
/// <param name="Model">The model under study.</param>
public sealed partial record Study(Model Model)
{
    /// <summary>
    /// Values in place of the model's parameters, constants, nominal inputs and start values. A fit starts here.
    /// </summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The integrator's accuracy.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>The candidates. By default, every parameter that is not zero and not a formula in others.</summary>
    public IReadOnlyList<Candidate>? Parameters { get; init; }

    /// <summary>What is measured. By default, all of the model's outputs.</summary>
    public IReadOnlyList<Sensor>? Outputs { get; init; }

    /// <summary>The random disturbances, for tracking and tuning.</summary>
    public IReadOnlyList<ProcessNoise> ProcessNoise { get; init; } = [];

    /// <summary>The experiments, run or planned.</summary>
    public IReadOnlyList<Experiment> Experiments { get; init; } = [];

    /// <summary>Every random draw is a function of this seed and the draw's index.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; by default, one per core. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
