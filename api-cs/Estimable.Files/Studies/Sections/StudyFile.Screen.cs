namespace Estimable.Files;

public sealed partial record StudyFile
{
    /// <summary>The <c>screen</c> section, or null where the file has none.</summary>
    public ScreenOptions? Screen { get; internal init; }
}

internal static partial class StudyKeys
{
    [AddsKeys]
    private static void ScreenSection(Keys<StudyFile> keys) =>
        keys.Add("screen", ScreenKeys(), "Which parameters can be kept updated on-line.", (file, screen) =>
            file with
            {
                Screen = screen,
            }
        );

    private static Keys<ScreenOptions> ScreenKeys() =>
        new(() => new ScreenOptions())
        {
            {
                "disturbances",
                Forms.Named(name => new Disturbance(name), DisturbanceKeys()),
                "The inputs, parameters and constants that are expected to change unseen.",
                (options, disturbances) => options with { Disturbances = disturbances }
            },
            {
                "disturbanceModel",
                Forms.Model,
                "A second model with the same outputs, which has the disturbances.",
                (options, model) => options with { DisturbanceModel = model }
            },
            {
                "points",
                Forms.ListOf(Forms.Values),
                "The operating points; by default, the study's own values.",
                (options, points) => options with { Points = points }
            },
            {
                "sets",
                Forms.ListOf(Forms.Names),
                "The sets to judge, each a list of names; by default, every set.",
                (options, sets) => options with { Sets = sets }
            },
            {
                "size",
                Forms.Integer,
                "The parameters in a set; by default, as many as there are outputs.",
                (options, size) => options with { Size = size }
            },
            {
                "keep",
                Forms.Integer,
                "How many of the best sets to list; by default 2000.",
                (options, keep) => options with { Keep = keep }
            },
        };

    private static Keys<Disturbance> DisturbanceKeys() =>
        new()
        {
            {
                "size",
                Forms.Amount,
                "The change, with its sign, in the variable's unit or in percent; by default 10%.",
                (disturbance, size) =>
                    size.IsRelative
                        ? disturbance with
                        {
                            RelativeSize = size.Value,
                        }
                        : disturbance with
                        {
                            Size = size.Value,
                        }
            },
        };
}
