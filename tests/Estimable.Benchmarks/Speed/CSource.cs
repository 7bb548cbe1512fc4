using System.Text;
using Estimable.Engine.Compilation;
using Estimable.Engine.Modeling;
using Microsoft.FSharp.Core;
using Term = Estimable.Engine.Compilation.Differentiation.Term;

namespace Estimable.Benchmarks.Speed;

/// <summary>
/// Writes a case as the C that a careful user of CVODES would: shared subexpressions computed once, what depends only
/// on
/// parameters and inputs hoisted, and only the derivatives that are not zero.
/// </summary>
internal sealed class CSource
{
    private readonly SpeedCase problem;
    private readonly Graph graph = new();
    private readonly Layout layout;
    private readonly ModelGraph model;
    private readonly StringBuilder functions = new();
    private readonly SortedSet<int> hoisted = [];

    private CSource(SpeedCase problem)
    {
        this.problem = problem;
        var definition = problem.Bound.Model.Definition;
        layout = new Layout(definition.States.Length, definition.Quantities.Length);
        model = ModelGraphModule.create(graph, layout, definition);
    }

    public static string Of(SpeedCase problem) => new CSource(problem).Write();

    private static string Table(string name, IEnumerable<double> numbers) =>
        $"static const double {name}[] = "
        + $"{{{string.Join(", ", numbers.Select(number => double.IsNaN(number) ? "NAN" : number.ToString("R", null)))}}};\n";

    private string Write()
    {
        var n = model.States.Length;
        var (rates, outputs) = (Differentiate(model.Rates), Differentiate(model.Outputs));
        Function("rates(double t, const double *x, double *f)", model.Rates.Select((node, i) => ($"f[{i}]", node)));
        Function("outputs(double t, const double *x, double *f)", model.Outputs.Select((node, i) => ($"f[{i}]", node)));
        Function(
            "jacobian(double t, const double *x, double *f)",
            rates.SelectMany(
                (row, i) =>
                    row.Where(term => term.Source < n).Select(term => ($"f[{(term.Source * n) + i}]", term.Slope))
            )
        );
        Sensitivities("rate_sensitivities", rates);
        Sensitivities("output_sensitivities", outputs);

        var segments = problem.Segments();
        var count = segments[0].Values.Length;
        return $"#define STATES {n}\n#define OUTPUTS {model.Outputs.Length}\n#define PARAMETERS "
            + $"{problem.Directions.Length}\n"
            + $"#define SAMPLES {problem.Experiment.Times.Length}\n#define SEGMENTS {segments.Count}\n"
            + Table("times", problem.Experiment.Times)
            + Table("segment_starts", segments.Select(segment => segment.Start))
            + Table("quantities", segments.SelectMany(segment => segment.Values))
            + Table("sizes", problem.Sizes)
            + Table("peaks", problem.Peaks)
            + Table("scales", problem.Directions.Select(direction => direction.Scale))
            + Table("first_states", problem.First.Values)
            + Table("first_sensitivities", problem.First.Derivatives)
            + "static inline double InverseOrZero(double x) { return x == 0 ? 0 : 1 / x; }\n"
            + "static inline double LogOrZero(double x) { return x == 0 ? 0 : log(x); }\n"
            + "static inline double PowerOrZero(double x, double y) { return x == 0 && y < 0 ? 0 : pow(x, y); }\n"
            + string.Concat(hoisted.Select(node => $"static double h{node};\n"))
            + $"static void hoist(int segment) {{\nconst double *q = quantities + segment * {count};\n"
            + Locals([.. hoisted], _ => false)
            + string.Concat(hoisted.Select(node => $"h{node} = v{node};\n"))
            + "}\n"
            + functions;
    }

    /// <summary>Each root's derivatives. A source is a state or, after them, a direction.</summary>
    private Term[][] Differentiate(int[] roots)
    {
        var found = new Term[graph.Count][];
        var uses = graph.Uses(roots, FuncConvert.FromFunc<int, bool>(_ => false));
        foreach (var node in Enumerable.Range(0, uses.Length).Where(node => uses[node] > 0))
        {
            found[node] = graph[node] is Node.Load { Item1: var slot }
                ? SourceOf(slot) is { } source
                    ? Differentiation.ofSource(graph, source)
                    : []
                : Differentiation.chain(graph, FuncConvert.FromFunc<int, Term[]>(operand => found[operand]), node);
        }

        return [.. roots.Select(root => found[root])];
    }

    private int? SourceOf(Slot slot) =>
        slot.Area == Area.Input ? slot.Index
        : Array.FindIndex(problem.Directions, d => d.Quantity == slot.Index - layout.Values) is >= 0 and var p
            ? model.States.Length + p
        : null;

    private void Sensitivities(string name, Term[][] rows)
    {
        var n = model.States.Length;
        var body = new StringBuilder(
            "for (int p = 0; p < PARAMETERS; p++) {\nconst double *restrict s = from[p]; double *restrict f = to[p];\n"
        );
        foreach (var (i, row) in rows.Index())
        {
            var products = row.Where(term => term.Source < n).Select(term => $"v{term.Slope} * s[{term.Source}]");
            body.Append(null, $"f[{i}] = {string.Join(" + ", products.DefaultIfEmpty("0"))};\n");
        }

        body.Append("}\n")
            .AppendJoin(
                "",
                rows.SelectMany(
                    (row, i) =>
                        row.Where(term => term.Source >= n)
                            .Select(term => $"to[{term.Source - n}][{i}] += v{term.Slope};\n")
                )
            );
        Function(
            $"{name}(double t, const double *x, double **from, double **to)",
            [.. rows.SelectMany(row => row.Select(term => term.Slope))],
            body.ToString()
        );
    }

    private void Function(string signature, IEnumerable<(string Target, int Node)> results) =>
        Function(
            signature,
            [.. results.Select(result => result.Node)],
            string.Concat(results.Select(result => $"{result.Target} = v{result.Node};\n"))
        );

    private void Function(string signature, int[] roots, string body) =>
        functions.Append(
            null,
            $"static void {signature} "
                + $"{{\n{Locals(roots, node => graph.IsFixed(node) && !graph[node].IsNumber)}{body}}}\n"
        );

    private string Locals(int[] roots, Func<int, bool> isHoisted)
    {
        var uses = graph.Uses(roots, FuncConvert.FromFunc(isHoisted));
        var used = Enumerable.Range(0, uses.Length).Where(node => uses[node] > 0).ToList();
        hoisted.UnionWith(used.Where(isHoisted));
        return string.Concat(
            used.Select(node => $"const double v{node} = {(isHoisted(node) ? $"h{node}" : Formula(node))};\n")
        );
    }

    private string Formula(int node) =>
        graph[node] switch
        {
            Node.Number number => number.Item.ToString("E17", null),
            Node.Load { Item1: { Area: Area.Input } slot } => $"x[{slot.Index}]",
            Node.Load { Item1: var slot } => slot.Index == layout.Time ? "t" : $"q[{slot.Index - layout.Values}]",
            Node.Choose choice => $"v{choice.condition} != 0 ? v{choice.Item2} : v{choice.Item3}",
            Node.Apply apply => apply.Item1 switch
            {
                Unary.Negate => "-",
                Unary.Abs => "fabs",
                Unary.InverseOrZero or Unary.LogOrZero => $"{apply.Item1}",
                _ => $"{apply.Item1}".ToLowerInvariant(),
            } + $"(v{apply.Item2})",
            Node.Combine combine => string.Format(
                null,
                Pattern(combine.Item1),
                $"v{combine.Item2}",
                $"v{combine.Item3}"
            ),
            _ => throw new NotSupportedException($"{graph[node]}"),
        };

    private static string Pattern(Binary operation) =>
        operation switch
        {
            Binary.Add => "{0} + {1}",
            Binary.Subtract => "{0} - {1}",
            Binary.Multiply => "{0} * {1}",
            Binary.Divide => "{0} / {1}",
            Binary.Less => "{0} < {1}",
            Binary.LessOrEqual => "{0} <= {1}",
            Binary.Equal => "{0} == {1}",
            Binary.Power => "pow({0}, {1})",
            Binary.Min => "fmin({0}, {1})",
            Binary.Max => "fmax({0}, {1})",
            Binary.Atan2 => "atan2({0}, {1})",
            _ => "PowerOrZero({0}, {1})",
        };
}
