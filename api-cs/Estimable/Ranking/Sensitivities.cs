using Estimable.Engine.Selection;

namespace Estimable;

/// <summary>The scaled sensitivity matrices of a study.</summary>
internal static class Sensitivities
{
    /// <summary>The matrix that the options ask for.</summary>
    public static ScaledMatrix Of(BoundStudy study, RankOptions options, CancellationToken cancellationToken)
    {
        RequireMakings(study, study.Candidates);
        var at = options.At
            ?? (
                options.Points.Count > 0 ? RankAt.Steady
                : options.Weights is not null ? RankAt.Weighted
                : study.Source.Experiments.Count > 0 ? RankAt.Experiments
                : RankAt.Steady
            );

        return at switch
        {
            not RankAt.Steady when options.Points.Count > 0 => throw BadInputException.At(
                "rank.points",
                "rank.points are steady states, so they go only with at: steady."
            ),
            not RankAt.Weighted when options.Weights is not null => throw BadInputException.At(
                "rank.weights",
                "rank.weights go only with at: weighted."
            ),
            RankAt.Steady => AtSteadyStates(study, options.Points),
            RankAt.Weighted => Weighted(study, options.Weights, cancellationToken),
            _ => OverExperiments(study, study.Candidates, cancellationToken),
        };
    }

    /// <summary>
    /// A row for each measurement or, in an experiment without data, for each output at each time. Experiments for
    /// validation are left out unless there are no others.
    /// </summary>
    public static ScaledMatrix OverExperiments(
        BoundStudy study,
        IReadOnlyList<BoundCandidate> candidates,
        CancellationToken cancellationToken = default
    ) => Stacked(study, candidates, cancellationToken).Matrix;

    public static void RequireMakings(BoundStudy study, IReadOnlyList<BoundCandidate> candidates)
    {
        if (candidates.Count == 0)
        {
            throw BadInputException.At(
                "parameters",
                "There are no candidates. List some under parameters, with a scale where they are zero."
            );
        }

        if (study.Sensors.Count == 0)
        {
            throw BadInputException.At(
                "outputs",
                "Nothing is measured. The model and the study need at least one output."
            );
        }
    }

    private static (ScaledMatrix Matrix, ExperimentRows Rows) Stacked(
        BoundStudy study,
        IReadOnlyList<BoundCandidate> candidates,
        CancellationToken cancellationToken
    )
    {
        double[] scales = [.. candidates.Select(candidate => candidate.Scale)];
        var rows = new ExperimentRows(study, candidates, cancellationToken);
        var s = Scaling.matrix(rows.Rows(), 0, scales);
        var matrix = new ScaledMatrix(
            s,
            [.. candidates.Select(c => c.Name)],
            [.. rows.Sensors.Select(sensor => sensor.Name)]
        )
        {
            At = RankAt.Experiments,
            ByOutput = Scaling.rootMeanSquare(s, rows.SensorOfRow, rows.Sensors.Count),
            MovingNoise = [.. candidates.Where((_, i) => rows.MovesNoise(i)).Select(candidate => candidate.Name)],
            Warnings = [.. rows.Warnings],
        };
        return (matrix.Checked(), rows);
    }

    private static ScaledMatrix Weighted(
        BoundStudy study,
        IReadOnlyList<double>? given,
        CancellationToken cancellationToken
    )
    {
        const string Key = "rank.weights";
        var (matrix, rows) = Stacked(study, study.Candidates, cancellationToken);
        double[] weights =
        [
            .. given?.Select(w => Require.NotNegative(w, Key))
                ?? Enumerable.Repeat(1.0 / rows.TimeCount, rows.TimeCount),
        ];
        if (weights.Length != rows.TimeCount || weights.Max() == 0)
        {
            throw BadInputException.At(
                Key,
                $"{Key} needs a weight for each of the {rows.TimeCount} sample times, not all zero; "
                    + $"it has {weights.Length}."
            );
        }

        var sum = Scaling.weightedSum(
            matrix.S,
            rows.SensorOfRow,
            [.. rows.TimeOfRow.Select(time => weights[time])],
            rows.Sensors.Count
        );
        return (matrix with { S = sum, ByOutput = sum, At = RankAt.Weighted }).Checked();
    }

    private static ScaledMatrix AtSteadyStates(
        BoundStudy study,
        IReadOnlyList<IReadOnlyDictionary<string, double>> points
    )
    {
        var source = study.Source with { Parameters = [.. study.Candidates.Select(candidate => candidate.Source)] };
        var each = points
            .DefaultIfEmpty(new Dictionary<string, double>())
            .Select(
                (point, i) =>
                    AtSteadyState(SteadyPoint.Move(source, point, $"rank.points.{i}"), SteadyPoint.Describe(point))
            )
            .ToList();
        var matrices = each.Select(matrix => matrix.S).ToArray();
        var warnings = each.SelectMany(matrix => matrix.Warnings).ToList();
        if (Scaling.cancelled(matrices) is { Length: > 0 } cancelled)
        {
            warnings.Add(
                $"The effect of {Names.List(cancelled.Select(column => each[0].Parameters[column]))} changes sign "
                    + "between the points, so their average hides it. Rank each point by itself, "
                    + "or make the points experiments with a steady start."
            );
        }

        var average = Scaling.average(matrices);
        return each[0] with { S = average, ByOutput = average, Warnings = warnings };
    }

    private static ScaledMatrix AtSteadyState(BoundStudy study, string where)
    {
        double[] scales = [.. study.Candidates.Select(candidate => candidate.Scale)];
        var point = new SteadyPoint(study, [.. study.Candidates.Select(candidate => candidate.Direction)], where);
        var s = point.Gains(point.OutputScales(), 0, scales);
        var matrix = new ScaledMatrix(
            s,
            [.. study.Candidates.Select(c => c.Name)],
            [.. study.Sensors.Select(sensor => sensor.Name)]
        )
        {
            At = RankAt.Steady,
            Warnings = [.. point.Warnings],
        };
        return matrix.Checked();
    }
}
