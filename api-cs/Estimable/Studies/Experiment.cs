using System.Collections.ObjectModel;

namespace Estimable;

/// <summary>Where the states are when an experiment begins.</summary>
public enum Start
{
    /// <summary>At the model's start values.</summary>
    Given,

    /// <summary>At the steady state for the first inputs.</summary>
    Steady,
}

/// <summary>An input takes a value at a time, and holds it until its next step.</summary>
/// <param name="Time">When the new value begins to hold.</param>
/// <param name="Value">The new value.</param>
public readonly record struct InputStep(double Time, double Value);

/// <summary>One measured value. Replicates are several of these at one time.</summary>
/// <param name="Output">The output's name.</param>
/// <param name="Time">When the sample was taken. Infinity means once the model has come to rest.</param>
/// <param name="Value">What was measured.</param>
public readonly record struct Measurement(string Output, double Time, double Value)
{
    /// <summary>When the result became known, where that differs from the sensor's fixed delay.</summary>
    public double? Arrival { get; init; }

    /// <summary>The standard deviation of this one value, in place of the sensor's.</summary>
    public double? Sd { get; init; }
}

/// <summary>The values that hold while a model comes to rest before an experiment.</summary>
public sealed record Conditions
{
    /// <summary>Numbers in place of parameters, constants, nominal inputs and start values.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// Variables (the keys) that take the value of another (the values), such as a parameter for this run alone.
    /// </summary>
    public IReadOnlyDictionary<string, string> Links { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}

/// <summary>One run of the plant, made or planned.</summary>
public sealed partial record Experiment
{
    /// <summary>A name for tables and charts; by default, its number.</summary>
    public string? Name { get; init; }

    /// <summary>When it begins.</summary>
    public double StartTime { get; init; }

    /// <summary>Where the states begin.</summary>
    public Start Start { get; init; }

    /// <summary>Sample times, beside those of the measurements.</summary>
    public IReadOnlyList<double> Times { get; init; } = [];

    /// <summary>Each input's steps. Before its first step an input is nominal.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<InputStep>> Inputs { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<InputStep>>.Empty;

    /// <summary>The data, in any order.</summary>
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>Numbers in place of the study's parameters, constants, nominal inputs and start values.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// Variables (the keys) that take the value of another (the values), such as a parameter for this run alone.
    /// </summary>
    public IReadOnlyDictionary<string, string> Links { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// Conditions under which the model comes to rest before the experiment begins, in place of <see cref="Start"/>.
    /// States that the experiment itself sets start afresh.
    /// </summary>
    public Conditions? SettleAt { get; init; }

    /// <summary>Whether a fit leaves it out, and reports its error on it.</summary>
    public bool Validation { get; init; }
}
