namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>The <c>design</c> section, or null where the file has none.</summary>
    public DesignOptions? Design { get; internal init; }
}

internal static partial class StudyKeys
{
    [AddsKeys]
    private static void DesignSection(Keys<StudyFile> keys) =>
        keys.Add("design", DesignKeys(), "Which experiment tells most, and about which parameters.", (file, design) =>
            file with
            {
                Design = design,
            }
        );

    private static Keys<DesignOptions> DesignKeys() =>
        new(() => new DesignOptions())
        {
            {
                "size",
                Forms.Integer,
                "The parameters in a subset; by default, what the singular values suggest.",
                (o, v) => o with { Size = v }
            },
            { "keep", Forms.Integer, "How many subsets to design for; by default, 10.", (o, v) => o with { Keep = v } },
            {
                "interval",
                Forms.Number,
                "How long an input holds each level; by default, an eighth of the run.",
                (o, v) => o with { Interval = v }
            },
            {
                "adjust",
                Forms.Named(name => new Adjustable(name), AdjustableKeys()),
                "What the design chooses: an input in every interval, anything else once.",
                (o, v) => o with { Adjust = v }
            },
            {
                "uncertain",
                Forms.Named(name => new Uncertain(name), UncertainKeys()),
                "What the criterion is averaged over.",
                (o, v) => o with { Uncertain = v }
            },
            {
                "limits",
                Forms.Named(name => new OutputLimit(name), OutputLimitKeys()),
                "Bounds that outputs must keep throughout the experiment.",
                (o, v) => o with { Limits = v }
            },
            {
                "criterion",
                Forms.Choice<SubsetCriterion>(),
                "The measure of information; by default, d.",
                (o, v) => o with { Criterion = v }
            },
            {
                "experiment",
                Forms.Integer,
                "The number of the experiment to begin from; by default, the first without data, else the last.",
                (o, v) => o with { Experiment = v }
            },
            {
                "earlier",
                Forms.Flag,
                "Whether experiments with data add their information; by default, true.",
                (o, v) => o with { Earlier = v }
            },
            {
                "method",
                Forms.Choice<DesignMethod>(),
                "The optimiser; by default, exchange.",
                (o, v) => o with { Method = v }
            },
            { "starts", Forms.Integer, "The independent searches; by default, 16.", (o, v) => o with { Starts = v } },
            {
                "iterations",
                Forms.Integer,
                "SPSA's iterations for each start and subset; by default, 1000.",
                (o, v) => o with { Iterations = v }
            },
            {
                "searchDraws",
                Forms.Integer,
                "The draws on which designs are refined; by default, 128.",
                (o, v) => o with { SearchDraws = v }
            },
            {
                "draws",
                Forms.Integer,
                "The fresh draws that score the result: at least 1000; by default, 2048.",
                (o, v) => o with { Draws = v }
            },
        };

    private static Keys<Adjustable> AdjustableKeys() =>
        new()
        {
            { "min", Forms.Number, "The lower bound; by default, the model's.", (a, v) => a with { Min = v } },
            { "max", Forms.Number, "The upper bound; by default, the model's.", (a, v) => a with { Max = v } },
            {
                "maxStep",
                Forms.Number,
                "The most that an input may change between intervals.",
                (a, v) => a with { MaxStep = v }
            },
        };

    private static Keys<Uncertain> UncertainKeys() =>
        new()
        {
            {
                "min",
                Forms.Number,
                "The lower end of the range; by default, the parameter's bound.",
                (u, v) => u with { Min = v }
            },
            {
                "max",
                Forms.Number,
                "The upper end of the range; by default, the parameter's bound.",
                (u, v) => u with { Max = v }
            },
            { "log", Forms.Flag, "Whether it is the logarithm that is uniform.", (u, v) => u with { Log = v } },
            {
                "mean",
                Forms.Number,
                "The mean of a normal distribution; by default, the study's value.",
                (u, v) => u with { Mean = v }
            },
            {
                "sd",
                Forms.Amount,
                "Makes it normal, with this standard deviation: a number or a percentage of the mean.",
                (u, sd) => sd.IsRelative ? u with { RelativeSd = sd.Value } : u with { Sd = sd.Value }
            },
        };

    private static Keys<OutputLimit> OutputLimitKeys() =>
        new()
        {
            { "min", Forms.Number, "The lowest value allowed.", (l, v) => l with { Min = v } },
            { "max", Forms.Number, "The highest value allowed.", (l, v) => l with { Max = v } },
            {
                "probability",
                Forms.Amount,
                "How likely the bounds must be to hold; by default, 95%.",
                (l, v) => l with { Probability = v.Value }
            },
        };
}
