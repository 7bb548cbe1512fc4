using Estimable.Engine.Tuning;

namespace Estimable;

/// <summary>A study and its tuning options, checked, with a first guess for every noise.</summary>
internal sealed class BoundTuning
{
    private const int MostUnknowns = 1000;

    private readonly TuningData data;

    public BoundTuning(Study study, TuneOptions options)
    {
        Source = study;
        Options = options;
        Require.AtLeast(options.Passes, 1, "tune.passes");
        if (!Enum.IsDefined(options.Full))
        {
            throw BadInputException.At("tune.full", $"{options.Full} is no choice of tune.full.");
        }

        data = new TuningData(study, options, Warnings);

        // Until the guesses are made, the filter runs with no process noise where the study gives none.
        var noises = Noises(study, options.Filter);
        var placeholder = study with
        {
            Experiments = data.Experiments,
            Outputs = [.. data.Sensors.Select(sensor => WithGuess(sensor, share: 1))],
            ProcessNoise =
            [
                .. noises.Select(noise => IsKnown(noise) ? noise : noise with { PerSample = noise.PerSample ?? 0 }),
            ],
        };
        var guessed = WithGuesses(placeholder);
        BoundFilter[] filters = [.. data.Used.Select(index => Bind(guessed, index))];
        Filter = filters[0];
        Records = [.. filters.Select(filter => new Record(filter.Setup, filter.Log()))];
        Warnings.AddRange(Filter.Warnings);
        WarnOfKnownNoise(noises);
        RequireModestSize();
    }

    public Study Source { get; }

    public TuneOptions Options { get; }

    /// <summary>The first record's filter, with the first guess.</summary>
    public BoundFilter Filter { get; }

    public Record[] Records { get; }

    public List<string> Warnings { get; } = [];

    public int Lags => data.Lags;

    public int Samples => data.Used.Sum(index => data.Experiments[index].Times.Count);

    public bool FullQ => Options.Full is FullCovariance.Process or FullCovariance.Both;

    public bool FullR => Options.Full is FullCovariance.Measurement or FullCovariance.Both;

    public TuningProblem Problem(Action<string, int, int> report) =>
        new(Records, Lags, Options.Skip, FullQ, FullR, Options.Passes, report);

    public Tuned Run(Action<string, int, int> report)
    {
        try
        {
            return Tuner.tune(Problem(report));
        }
        catch (UnstableFilterException unstable)
        {
            var state = Filter.TrackedNames[unstable.State];
            var remedy =
                Options.Filter.Method == TrackMethod.Reduced ? ", lower track.tolerance"
                : Options.Filter.Correct is not null ? ", list it in track.correct"
                : "";
            throw BadInputException.At(
                "processNoise",
                $"The filter is unstable: an error in '{state}' is still growing at time "
                    + $"{Text.Number(unstable.Time)}, so the innovations say nothing of the noise. "
                    + $"Measure an output that depends on it{remedy}, or give it processNoise."
            );
        }
        catch (NothingToFitException)
        {
            throw BadInputException.At(
                "tune.skip",
                "No reading is left to fit between the skipped samples and the last lags. "
                    + "Lower tune.skip or tune.lags, or widen track.gate if there is one."
            );
        }
        catch (FilterFailedException failure)
        {
            throw new NumericsException(
                $"The filter could not follow the record, so it cannot be tuned. {failure.Message} "
                    + "Where the study's noise levels may be far off, leave them out, and they are guessed from the "
                    + "data."
            );
        }
    }

    private static bool IsKnown(ProcessNoise noise) => noise is { PerTime: not null, PerSample: null };

    /// <summary>
    /// The study's noises and its disturbances'; where it has none, one on each state and updated parameter.
    /// </summary>
    private List<ProcessNoise> Noises(Study study, TrackOptions filter)
    {
        var names = filter.Disturbances.Select(BoundFilter.OffsetName);
        if (study.ProcessNoise.Count == 0)
        {
            names = [.. study.Model.States.Select(state => state.Name), .. filter.Parameters ?? [], .. names];
            Warnings.Add(
                "The study lists no processNoise, so every state is given one. "
                    + "A shorter list is estimated more surely."
            );
        }

        return
        [
            .. study.ProcessNoise,
            .. names.Except(study.ProcessNoise.Select(noise => noise.Name)).Select(name => new ProcessNoise(name)),
        ];
    }

    private Sensor WithGuess(Sensor sensor, double share) =>
        sensor is { Sd: null, RelativeSd: null }
            ? sensor with
            {
                Sd = Math.Sqrt(share * data.VarianceOf(sensor.Name)),
            }
            : sensor;

    private Study WithGuesses(Study placeholder)
    {
        if (placeholder.ProcessNoise.All(noise => noise.PerSample != 0))
        {
            return placeholder;
        }

        var filter = Bind(placeholder, data.Used[0]);
        var guesses = FirstGuess.processVariances(
            filter.Setup,
            filter.Operation(),
            [.. filter.SensorNames.Select(data.VarianceOf)]
        );
        var guessOf = Names.Map(filter.SourceNames, source => guesses[source]);
        ProcessNoise Filled(ProcessNoise noise) =>
            noise.PerSample == 0 && guessOf.TryGetValue(noise.Name, out var guess)
                ? noise with
                {
                    PerSample = guess.Variance,
                }
                : noise;

        return placeholder with
        {
            Outputs =
            [
                .. data.Sensors.Select(
                    (sensor, gauge) => WithGuess(sensor, guesses.Any(guess => guess.Gauge == gauge) ? 0.5 : 1)
                ),
            ],
            ProcessNoise = [.. placeholder.ProcessNoise.Select(Filled)],
        };
    }

    // The window and the moving horizon rest on the Kalman filter, and share its noise levels.
    private BoundFilter Bind(Study study, int experiment) =>
        new(
            study,
            Options.Filter.Method is TrackMethod.Window or TrackMethod.Mhe
                ? Options.Filter with
                {
                    Method = TrackMethod.Ekf,
                }
                : Options.Filter,
            experiment
        );

    private void WarnOfKnownNoise(List<ProcessNoise> noises)
    {
        if (noises.Where(noise => noise.PerTime > 0).Select(noise => noise.Name).ToList() is { Count: > 0 } known)
        {
            Warnings.Add(
                $"The perTime noise of {Names.List(known)} is taken as known. To estimate it, give it as perSample."
            );
        }
    }

    private void RequireModestSize()
    {
        var count = new Unknowns(Filter.SourceNames.Length, Filter.SensorNames.Length, FullQ, FullR).Count;
        if (count > MostUnknowns)
        {
            throw BadInputException.At(
                "tune",
                $"Tuning would have {count} unknowns, over the limit of {MostUnknowns}. List fewer noises, "
                    + "or leave out tune.full."
            );
        }
    }
}
