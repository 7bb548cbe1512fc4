using Estimable.Engine.Selection;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.FSharp.Core;

namespace Estimable;

/// <summary>Runs the engine's selection on a scaled matrix, and turns its columns back into names.</summary>
internal sealed class Ranker
{
    // The other methods' picks are only for comparison, and there are five searches among them.
    private const double ComparisonEffort = 0.03;
    private const int MostKept = 10_000;

    private readonly ScaledMatrix matrix;
    private readonly RankOptions options;
    private readonly int seed;
    private readonly CancellationToken cancellationToken;

    // The engine sees the columns in the order of their names, so that a tie does not go by the order of the study.
    private readonly int[] byName;
    private readonly Matrix<double> s;
    private readonly double[] singularValues;
    private readonly int independent;
    private readonly int size;

    public Ranker(ScaledMatrix matrix, RankOptions options, int seed, CancellationToken cancellationToken)
    {
        (this.matrix, this.options, this.seed, this.cancellationToken) = (matrix, options, seed, cancellationToken);
        Check(options, matrix.Parameters.Count);
        byName =
        [
            .. Enumerable
                .Range(0, matrix.Parameters.Count)
                .OrderBy(column => matrix.Parameters[column], StringComparer.Ordinal),
        ];
        s = Spectrum.reduce(Spectrum.columns(matrix.S, byName));
        singularValues = Spectrum.singularValues(s);
        independent = Selector.independentCount(s);
        if (independent == 0)
        {
            var advice = matrix.At == RankAt.Steady ? " at steady state. Try an experiment with a transient" : "";
            throw BadInputException.At("rank", $"None of the candidates moves any output{advice}.");
        }

        size = options.Size ?? Spectrum.suggestedSize(singularValues);
    }

    /// <summary>The matrix's own columns, best first.</summary>
    public int[] Order() => [.. Choose().Ranking.Order.Select(column => byName[column])];

    public RankResult Rank()
    {
        var choice = Choose();
        var order = choice.Ranking.Order;
        var search = choice.Search?.Value ?? Selector.subsets((SelectionMethod)options.Method, OwnSettings(), s);
        var effects = EffectDistance.effects(s);
        var explanations = Diagnosis.explain(s, order[..size], order[size..]);
        var result = new RankResult
        {
            At = matrix.At,
            Method = options.Method,
            Order = NamesOf(order),
            Selected = NamesOf(order[..size]),
            LeftOut = Names.Map(NamesOf(order[size..]), place => LeftOutOf(explanations[place])),
            Effect = Names.Map(NamesOf(order), place => effects[order[place]]),
            Index = Names.Map(NamesOf(order), place => choice.Ranking.Index[order[place]]),
            PairwiseFrom = choice.Ranking.PairwiseFrom?.Value + 1,
            Sensitivity = Names.Map(matrix.Outputs, output =>
                Names.Map(matrix.Parameters, column => matrix.ByOutput[output, column])
            ),
            Rows = matrix.S.RowCount,
            SingularValues = singularValues,
            SuggestedSize = Spectrum.suggestedSize(singularValues),
            Groups = [.. Diagnosis.groups(s, order).Select(NamesOf)],
            Subsets =
            [
                .. search.Subsets.Select(subset => SubsetOf([.. subset.Columns.OrderBy(column => byName[column])])),
            ],
            Search = (SubsetSearchMethod)search.Method,
            Proven = search.Proven,
            Picks =
            [
                .. Enum.GetValues<RankMethod>()
                    .Where(m => options.Compare || m == options.Method)
                    .Select(m => PickOf(m, choice)),
            ],
        };
        return result with { Warnings = [.. matrix.Warnings, .. RankWording.Warnings(result, independent)] };
    }

    private static void Check(RankOptions options, int candidates)
    {
        Require.Positive(options.Effort, "rank.effort");
        if (Require.AtLeast(options.Keep, 1, "rank.keep") > MostKept)
        {
            throw BadInputException.At("rank.keep", $"rank.keep must be at most {MostKept}; it is {options.Keep}.");
        }

        if (Require.AtLeast(options.Size ?? 1, 1, "rank.size") > candidates)
        {
            throw BadInputException.At(
                "rank.size",
                $"rank.size is {options.Size}, which is above the number of candidates, {candidates}."
            );
        }
    }

    private SearchSettings OwnSettings() =>
        new(
            Criterion.D,
            size,
            options.Keep,
            options.Search is { } search ? FSharpOption<SearchMethod>.Some((SearchMethod)search) : null,
            options.Effort,
            seed,
            cancellationToken
        );

    private Choice Choose() => Selector.choose((SelectionMethod)options.Method, OwnSettings(), s);

    private MethodPick PickOf(RankMethod method, Choice own)
    {
        var effort = options.Effort * (method == RankMethod.EffectDistance ? 1 : ComparisonEffort);
        var settings = new SearchSettings(Criterion.D, size, 1, null, effort, seed, cancellationToken);
        var choice = method == options.Method ? own : Selector.choose((SelectionMethod)method, settings, s);
        return new MethodPick
        {
            Method = method,
            Subset = SubsetOf(choice.Ranking.Order[..size]),
            Exact = choice.Search?.Value.Proven ?? !(choice.Ranking.PairwiseFrom?.Value < size),
        };
    }

    private LeftOutParameter LeftOutOf(Explanation why) =>
        why.Omission == Omission.NoEffect && matrix.MovingNoise.Contains(NameOf(why.Column))
            ? RankWording.NoiseLevel
            : RankWording.Of(why, NamesOf(why.Partners));

    private ParameterSubset SubsetOf(int[] columns)
    {
        var figures = Selector.figures(s, columns);
        return new ParameterSubset
        {
            Parameters = NamesOf(columns),
            LogDet = figures.LogDet,
            Condition = figures.Condition,
            TraceInverse = figures.TraceInverse,
            SmallestEigenvalue = figures.SmallestEigenvalue,
            Collinearity = figures.Collinearity,
        };
    }

    private string NameOf(int column) => matrix.Parameters[byName[column]];

    private string[] NamesOf(int[] columns) => [.. columns.Select(NameOf)];
}
