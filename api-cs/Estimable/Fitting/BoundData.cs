using Estimable.Engine.Fitting;

namespace Estimable;

/// <summary>A study's measurements, checked, each with the noise that a fit assumes for it.</summary>
internal sealed class BoundData
{
    private const int None = -1;

    private readonly BoundStudy study;
    private readonly FitOptions options;
    private readonly Dictionary<string, (BoundSensor Sensor, int SdOutput)> sensors;
    private readonly Dictionary<string, int> levelOf = [];
    private readonly bool isPooled;

    public BoundData(BoundStudy study, FitOptions options)
    {
        (this.study, this.options) = (study, options);
        sensors = study.Sensors.ToDictionary(sensor => sensor.Name, sensor => (sensor, SdOutputOf(sensor.Source)));
        var experiments = study.Experiments(setIsFixed: true);
        var fitted = experiments.Where(experiment => !experiment.Source.Validation);
        isPooled = !options.EstimateNoise && (IsRelative || !fitted.SelectMany(Used).Any(HasSd));

        All =
        [
            .. experiments.Select(experiment => new Run(
                experiment.Name,
                experiment.Engine,
                [.. Used(experiment).Select(measurement => Bind(experiment, measurement))]
            )),
        ];
        Fitted = [.. All.Where((run, i) => run.Observations.Length > 0 && !experiments[i].Source.Validation)];
        Points = Fitted.Sum(run => run.Observations.Length);
    }

    /// <summary>
    /// A run for each of the study's experiments, with the measurements of its sensors in their given order.
    /// </summary>
    public IReadOnlyList<Run> All { get; }

    /// <summary>Those that have data and are not held out.</summary>
    public Run[] Fitted { get; }

    public int Points { get; }

    private bool IsRelative => options.Objective == FitObjective.Relative;

    public bool IsUsed(Measurement measurement) => sensors.ContainsKey(measurement.Output);

    public Problem ProblemOf(Unknown[] unknowns)
    {
        var observations = Fitted.SelectMany(run => run.Observations);
        var isLeastSquares =
            unknowns.All(unknown => unknown.Prior is null)
            && observations.All(o =>
                o.Density == Density.Normal && o.SdOutput == None && (isPooled || o.Level == None)
            );
        var times = Fitted.Sum(run => run.Observations.DistinctBy(o => o.Sample).Count());
        var divisor =
            !isLeastSquares ? 0
            : IsRelative ? times
            : 1;
        return new Problem(
            study.Model.Definition,
            study.Values(),
            study.Tolerances,
            unknowns,
            Fitted,
            levelOf.Count,
            divisor
        );
    }

    private IEnumerable<Measurement> Used(BoundExperiment experiment) => experiment.Source.Measurements.Where(IsUsed);

    private bool HasSd(Measurement measurement) =>
        measurement.Sd is not null
        || sensors[measurement.Output].Sensor.Source is not { Sd: null, RelativeSd: null, SdOutput: null };

    private int SdOutputOf(Sensor sensor)
    {
        var key = $"outputs.{sensor.Name}";
        return sensor.SdOutput is null ? None
            : sensor is { Sd: null, RelativeSd: null } ? study.Model.OutputOf(sensor.SdOutput, $"{key}.sdOutput")
            : throw BadInputException.At(key, $"'{sensor.Name}' has both an sd and an sdOutput. Give one.");
    }

    private Observation Bind(BoundExperiment experiment, Measurement measurement)
    {
        var (bound, sdOutput) = sensors[measurement.Output];
        var (sensor, value) = (bound.Source, measurement.Value);
        var transform = IsRelative ? Transform.None : (Transform)sensor.Transformation;
        var isProportional = IsRelative || (measurement.Sd is null && sensor.RelativeSd is not null);
        if (MistakeIn(measurement, transform, isProportional) is { } mistake)
        {
            var time = Text.Number(measurement.Time);
            throw BadInputException.At(
                experiment.Key,
                $"'{sensor.Name}' at time {time} in {experiment.Name} {mistake}."
            );
        }

        var size = Math.Abs(value) * Transforms.slope(transform, value);
        var sd = IsRelative ? size : measurement.Sd ?? sensor.Sd ?? (sensor.RelativeSd * size) ?? 1;
        sdOutput = IsRelative || measurement.Sd is not null ? None : sdOutput;
        var isKnown = sdOutput != None || (!IsRelative && !options.EstimateNoise && HasSd(measurement));
        var level = isKnown ? None : LevelOf(isPooled ? "" : sensor.Name);
        return new Observation(
            experiment.SampleOf(measurement.Time),
            bound.Output,
            value,
            transform,
            DensityOf(sensor),
            sd,
            isProportional && transform == Transform.None,
            sdOutput,
            level
        );
    }

    private string? MistakeIn(Measurement measurement, Transform transform, bool isProportional) =>
        measurement switch
        {
            { Value: <= 0 } when transform != Transform.None =>
                $"is {Text.Number(measurement.Value)}, which has no logarithm. Leave it out",
            { Value: 0 } when IsRelative =>
                "is zero, and the relative objective divides by it. Leave it out, or use `objective: likelihood`",
            { Value: 0 } when isProportional =>
                "is zero, so a percentage sd gives it no error. Leave it out, or give an absolute sd",
            { Sd: { } sd } when !(sd > 0 && double.IsFinite(sd)) =>
                $"has an sd of {Text.Number(sd)}. Give one above zero",
            _ => null,
        };

    private int LevelOf(string group)
    {
        levelOf.TryAdd(group, levelOf.Count);
        return levelOf[group];
    }

    private Density DensityOf(Sensor sensor) =>
        options.Loss switch
        {
            _ when sensor.Distribution == NoiseDistribution.Laplace && !IsRelative => Density.Laplace,
            FitLoss.Huber => Density.Huber,
            FitLoss.Cauchy => Density.Cauchy,
            _ => Density.Normal,
        };
}
