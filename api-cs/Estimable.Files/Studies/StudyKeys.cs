using System.Reflection;

namespace Estimable.Files;

/// <summary>Marks a method of <see cref="StudyKeys"/> that adds keys to the table that it takes.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AddsKeysAttribute : Attribute
{
    /// <summary>Keys with a lower order are read first.</summary>
    public int Order { get; set; } = StudyKeys.SectionOrder;
}

/// <summary>
/// Every key of a study file. The reader, its suggestions and the JSON Schema all come from these tables.
/// Each method's own keys are in a part of this class under Sections.
/// </summary>
internal static partial class StudyKeys
{
    public const int ModelOrder = 1;
    public const int CommonOrder = 2;
    public const int SectionOrder = 3;

    /// <summary>The newest version of the study format.</summary>
    public const int Version = 1;

    private static readonly MethodInfo[] Additions =
    [
        .. typeof(StudyKeys)
            .GetMethods(BindingFlags.Static | BindingFlags.NonPublic)
            .Where(method => method.IsDefined(typeof(AddsKeysAttribute)))
            .OrderBy(
                method => $"{method.GetCustomAttribute<AddsKeysAttribute>()!.Order} {method.Name}",
                StringComparer.Ordinal
            ),
    ];

    private static readonly Lazy<Keys<StudyFile>> Table = new(() =>
        Extended(
            new Keys<StudyFile>
            {
                { "version", Forms.Integer, "The version of the study format: 1.", (file, _) => file },
                {
                    "model",
                    Forms.Model,
                    "A Modelica or SBML file, or a built-in plant's name.",
                    (file, model) => file.With(new Study(model))
                },
            }
        )
    );

    public static Keys<StudyFile> Root => Table.Value;

    private static Keys<T> Extended<T>(Keys<T> keys)
    {
        foreach (var method in Additions)
        {
            if (method.GetParameters()[0].ParameterType == typeof(Keys<T>))
            {
                method.CreateDelegate<Action<Keys<T>>>()(keys);
            }
        }

        return keys;
    }

    [AddsKeys(Order = CommonOrder)]
    private static void CommonSections(Keys<StudyFile> keys)
    {
        keys.Add("seed", Forms.Integer, "Every random draw is a function of this; by default 0.", (file, seed) =>
            file with
            {
                Seed = seed,
            }
        );
        keys.Add(
            "set",
            Forms.Values,
            "Values in place of the model's parameters, constants, nominal inputs and start values. A fit starts here.",
            (file, set) => file.With(study => study with { Set = Merged(study.Set, set) })
        );
        keys.Add("solver", SolverKeys(), "The integrator's accuracy.", (file, solver) =>
            file.With(study => study with { Solver = solver })
        );
        keys.Add(
            "parameters",
            Forms.Named(name => new Candidate(name), CandidateKeys()),
            "The candidates for estimation; by default, all of the model's parameters that are not zero.",
            (file, candidates) => file.With(study => study with { Parameters = candidates })
        );
        keys.Add(
            "outputs",
            Forms.Named(name => new OutputEntry(new Sensor(name)), OutputKeys()),
            "What is measured; by default, all of the model's outputs.",
            (file, outputs) =>
                file.With(study => study with { Outputs = [.. outputs.Select(output => output.Sensor)] }) with
                {
                    OutputEntries = outputs,
                }
        );
        keys.Add(
            "processNoise",
            Forms.Named(name => new ProcessNoise(name), NoiseKeys()),
            "The variances of random disturbances of states, parameters and inputs, for track and tune.",
            (file, noise) => file.With(study => study with { ProcessNoise = noise })
        );
        keys.Add(
            "timeUnit",
            Forms.Text,
            "What the model counts time in, for all experiments: ms, s, min, h or d.",
            (file, unit) => file with { TimeUnit = unit }
        );
        keys.Add(
            "experiments",
            Forms.ListOf(ExperimentForm()),
            "The experiments, run or planned.",
            (file, experiments) => file with { ExperimentEntries = experiments }
        );
    }

    private static Keys<SolverOptions> SolverKeys() =>
        Extended(
            new Keys<SolverOptions>(() => new SolverOptions())
            {
                {
                    "rtol",
                    Forms.Number,
                    "The error allowed in a step, relative to each state's size; by default 1e-6.",
                    (o, v) => o with { Rtol = v }
                },
                {
                    "atol",
                    Forms.Number,
                    "The error allowed near zero; by default 1e-12.",
                    (o, v) => o with { Atol = v }
                },
                {
                    "maxSteps",
                    Forms.Integer,
                    "The most steps between one sample or input change and the next.",
                    (o, v) => o with { MaxSteps = v }
                },
            }
        );

    private static Keys<Candidate> CandidateKeys() =>
        Extended(
            new Keys<Candidate>
            {
                { "min", Forms.Number, "The lower bound; by default, the model's.", (c, min) => c with { Min = min } },
                { "max", Forms.Number, "The upper bound; by default, the model's.", (c, max) => c with { Max = max } },
                { "log", Forms.Flag, "Whether to search over the logarithm.", (c, log) => c with { Log = log } },
                {
                    "scale",
                    Forms.Number,
                    "The size of a typical change; by default, the parameter's own size.",
                    (c, v) => c with { Scale = v }
                },
            }
        );

    private static Keys<OutputEntry> OutputKeys() =>
        new()
        {
            { SensorKeys(), output => output.Sensor, (output, sensor) => output with { Sensor = sensor } },
            {
                "column",
                Forms.Text,
                "Its header or tag in the data; by default, its name.",
                (o, v) => o with { Column = v }
            },
            {
                "arrivalColumn",
                Forms.Text,
                "The column that says when each result became known.",
                (o, v) => o with { ArrivalColumn = v }
            },
        };

    private static Keys<Sensor> SensorKeys() =>
        Extended(
            new Keys<Sensor>
            {
                {
                    "sd",
                    Forms.Amount,
                    "The standard deviation of a measurement, as a number or a percentage such as 3%.",
                    (sensor, sd) =>
                        sd.IsRelative ? sensor with { RelativeSd = sd.Value } : sensor with { Sd = sd.Value }
                },
                {
                    "scale",
                    Forms.Number,
                    "The size of a typical change; by default, the steady value or mean size.",
                    (s, v) => s with { Scale = v }
                },
                {
                    "delay",
                    Forms.Number,
                    "How long after a sample is taken its result is known.",
                    (s, v) => s with { Delay = v }
                },
            }
        );

    private static Keys<ProcessNoise> NoiseKeys() =>
        Extended(
            new Keys<ProcessNoise>
            {
                {
                    "perTime",
                    Forms.Number,
                    "The variance that continuous white noise adds per unit of time.",
                    (n, v) => n with { PerTime = v }
                },
                {
                    "perSample",
                    Forms.Number,
                    "The variance added at each sample; on an input, held over the sample.",
                    (n, v) => n with { PerSample = v }
                },
            }
        );

    private static OrderedDictionary<string, T> Merged<T>(
        IReadOnlyDictionary<string, T> first,
        IReadOnlyDictionary<string, T> second
    )
    {
        var merged = new OrderedDictionary<string, T>(first);
        foreach (var (name, value) in second)
        {
            merged[name] = value;
        }

        return merged;
    }
}
