using Estimable.Engine.Modeling;
using Estimable.Engine.Selection;
using Estimable.Engine.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Estimable;

/// <summary>
/// The gains and disturbances of a screening at one operating point, and the way back to the model's units.
/// </summary>
internal sealed class ScreeningPoint
{
    private const double DefaultRelativeSize = 0.1;

    // Beyond this share of an output's scale, two models are not at the same operating point.
    private const double ModelsAgreeWithin = 0.1;

    private readonly ScreenOptions options;
    private readonly BoundStudy study;
    private readonly double[] outputScales;
    private readonly List<string> warnings = [];
    private readonly List<BoundDisturbance> disturbances;

    /// <param name="source">The study, whose parameters are all those that the sets may hold.</param>
    /// <param name="options">The options, checked.</param>
    /// <param name="point">The values that the point sets.</param>
    /// <param name="key">Its key in the study.</param>
    public ScreeningPoint(Study source, ScreenOptions options, IReadOnlyDictionary<string, double> point, string key)
    {
        (this.options, Where) = (options, SteadyPoint.Describe(point));
        var second = options.DisturbanceModel;
        study = SteadyPoint.Move(
            source,
            point.Where(value => Has(source.Model, value.Key) || !Has(second, value.Key)),
            key
        );
        var plant = second is null
            ? null
            : SteadyPoint.Move(AsPlant(source, second), point.Where(value => Has(second, value.Key)), key);
        BoundStudy OwnerOf(string name) =>
            plant is not null && (Has(second, name) || !Has(source.Model, name)) ? plant : study;
        disturbances = [.. options.Disturbances.Select(disturbance => Bind(disturbance, OwnerOf(disturbance.Name)))];

        double[] scales = [.. study.Candidates.Select(candidate => candidate.Scale)];
        var own = Solve(study, study.Candidates.Select(candidate => candidate.Direction), Where);
        outputScales = own.Point.OutputScales();
        var other = plant is null ? own : Solve(plant, [], $" of the disturbance model{Where}");
        CompareModels(own.Point, other.Point);

        Solved SolvedFor(BoundDisturbance disturbance) =>
            disturbance.IsFormula ? SolveAlone(disturbance)
            : disturbance.Owner == study ? own
            : other;
        Engine = Screening.clean(
            new OperatingPoint(
                Checked(
                    own.Point.Gains(outputScales, 0, scales),
                    [.. study.Candidates.Select(candidate => candidate.Name)]
                ),
                [.. disturbances.Select(disturbance => UpsetOf(disturbance, SolvedFor(disturbance)))],
                [.. study.Candidates.Select(candidate => (LeastOf(candidate) - candidate.Value) / candidate.Scale)],
                [.. study.Candidates.Select(candidate => (candidate.Max - candidate.Value) / candidate.Scale)]
            )
        );
        warnings.AddRange(
            disturbances
                .Where((_, i) => Engine.Upsets[i].Change.InfinityNorm() == 0)
                .Select(disturbance =>
                    $"The disturbance {disturbance.Name} moves no output in the steady state{Where}."
                )
        );
    }

    public OperatingPoint Engine { get; }

    /// <summary>" at F = 2", or nothing.</summary>
    public string Where { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The figures of a set by name, in the model's units. A singular set has no interaction.</summary>
    public SetAtPoint FiguresOf(int[] members, Interaction? interaction) =>
        interaction is null
            ? new()
            : new()
            {
                Condition = interaction.Condition,
                Rga = TableOf(members, interaction.Rga),
                Disturbances = Names.Map(options.Disturbances.Select(d => d.Name), i =>
                    ResponseOf(members, i, interaction.Responses[i])
                ),
            };

    private static bool Has(Model? model, string name) =>
        model?.Definition.Quantities.Any(q => q.Label.Name == name) == true;

    private static double LeastOf(BoundCandidate candidate) =>
        candidate.Source.Log ? Math.Max(candidate.Min, 0) : candidate.Min;

    private static Study AsPlant(Study source, Model plant)
    {
        var outputs = new BoundStudy(source).Sensors.Select(sensor => sensor.Source).ToList();
        if (outputs.Find(sensor => plant.Outputs.All(output => output.Name != sensor.Name)) is { } missing)
        {
            throw BadInputException.At(
                "screen.disturbanceModel",
                $"The disturbance model has no output '{missing.Name}'. It needs all that the study measures."
            );
        }

        var set = source.Set.Where(value => Has(plant, value.Key)).ToDictionary();
        return source with { Model = plant, Parameters = [], Outputs = outputs, Set = set };
    }

    private BoundDisturbance Bind(Disturbance disturbance, BoundStudy owner)
    {
        var name = disturbance.Name;
        var quantity = owner.Model.QuantityOf(
            name,
            $"screen.disturbances.{name}",
            Role.Input,
            Role.Parameter,
            Role.Constant
        );
        var size = disturbance.Size ?? (disturbance.RelativeSize ?? DefaultRelativeSize) * owner.ValueOf(quantity);
        if (size == 0 && disturbance.RelativeSize is not null)
        {
            throw BadInputException.At(
                $"screen.disturbances.{name}",
                $"'{name}' is zero{Where}, so its size cannot be a percentage."
            );
        }

        if (size == 0)
        {
            warnings.Add(
                $"The disturbance {name} is zero{Where} and has no size, "
                    + "so its moves are per unit and no bounds are checked."
            );
        }

        return new(name, owner, quantity, size == 0 ? 1 : size, size != 0);
    }

    // A disturbance that is also a candidate shares its direction.
    private Solved Solve(BoundStudy owner, IEnumerable<Direction> first, string where)
    {
        var disturbed = disturbances.Where(d => d.Owner == owner && !d.IsFormula).Select(d => d.Direction);
        Direction[] directions = [.. first.Concat(disturbed).DistinctBy(direction => direction.Quantity)];
        var point = new SteadyPoint(owner, directions, where);
        warnings.AddRange(point.Warnings);
        return new(point, directions);
    }

    // To move a formula is to cut it loose, which would hide the effect of the variables in it from the other gains.
    private Solved SolveAlone(BoundDisturbance disturbance)
    {
        Direction[] directions =
        [
            .. disturbance
                .Owner.Candidates.Select(candidate => candidate.Direction)
                .Append(disturbance.Direction)
                .DistinctBy(direction => direction.Quantity),
        ];
        return new(new SteadyPoint(disturbance.Owner, directions, Where), directions);
    }

    private void CompareModels(SteadyPoint own, SteadyPoint other)
    {
        foreach (var (i, sensor) in study.Sensors.Index())
        {
            var (value, otherValue) = (own.ValueOf(sensor), other.ValueOf(other.Study.Sensors[i]));
            if (Math.Abs(value - otherValue) > ModelsAgreeWithin * Math.Max(Math.Abs(value), Math.Abs(outputScales[i])))
            {
                warnings.Add(
                    $"The two models rest at different points{Where}: "
                        + $"{sensor.Name} is {Text.Number(value, 4)} in the study's "
                        + $"and {Text.Number(otherValue, 4)} in the disturbance model."
                );
            }
        }
    }

    private Upset UpsetOf(BoundDisturbance disturbance, Solved solved)
    {
        var direction = Array.FindIndex(solved.Directions, d => d.Quantity == disturbance.Quantity);
        var change = Checked(solved.Point.Gains(outputScales, direction, [disturbance.Size]), [disturbance.Name]);
        return new(change.Column(0), disturbance.Sized);
    }

    private Matrix<double> Checked(Matrix<double> gains, string[] columns) =>
        new ScaledMatrix(gains, columns, [.. study.Sensors.Select(sensor => sensor.Name)]).Checked().S;

    // Adding zero turns -0 into 0.
    private IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> TableOf(
        int[] members,
        Matrix<double> entries
    ) =>
        Names.Map(study.Sensors.Select(sensor => sensor.Name), output =>
            Names.Map(NamesOf(members), place => entries[output, place] + 0.0)
        );

    private IEnumerable<string> NamesOf(int[] members) => members.Select(member => study.Candidates[member].Name);

    private DisturbanceResponse ResponseOf(int[] members, int disturbance, Response response)
    {
        var beyond = Screening.beyondBounds(Engine, members, disturbance, response);
        return new()
        {
            Dcn = response.Dcn,
            Rdg = TableOf(members, response.Rdg),
            Size = disturbances[disturbance].Size,
            Moves = Names.Map(NamesOf(members), i =>
                response.Needed[i] ? response.Moves[i] * study.Candidates[members[i]].Scale : 0
            ),
            NotNeeded = [.. NamesOf(members).Where((_, place) => !response.Needed[place])],
            OutOfBounds = [.. NamesOf(members).Where((_, place) => beyond[place])],
            Offset = Names.Map(study.Sensors.Select(sensor => sensor.Name), i =>
                (response.Offset[i] * outputScales[i]) + 0.0
            ),
            OffsetShare = response.OffsetShare,
        };
    }

    private sealed record BoundDisturbance(string Name, BoundStudy Owner, int Quantity, double Size, bool Sized)
    {
        public bool IsFormula => Owner.Model.Definition.IsDerived(Quantity);

        public Direction Direction => new(Quantity, Math.Abs(Size));
    }

    private sealed record Solved(SteadyPoint Point, Direction[] Directions);
}
