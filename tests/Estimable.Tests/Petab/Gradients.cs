namespace Estimable.Tests.Petab;

internal static class Gradients
{
    private const double Step = 2e-4;

    // Each direction costs four simulations, so the candidates of a large problem share them.
    private const int MostDirections = 12;

    /// <summary>
    /// Compares the log-likelihood's gradient with fourth-order central differences, both per relative change of the
    /// candidates. The tolerance is relative to each derivative, with a floor for the differences' own noise.
    /// </summary>
    public static void AgreeWithDifferences(Study study)
    {
        study = study with
        {
            Solver = new() { Rtol = 1e-9, Atol = 1e-13 },
            Threads = 1,
        };
        var candidates = new BoundStudy(study).Candidates;
        var exact = study.Evaluate(gradient: true);
        Assert.Null(exact.Failure);

        // A difference magnifies the solver's error by 1/Step, so the reference is integrated more finely.
        var finer = study with
        {
            Solver = new() { Rtol = 1e-11, Atol = 1e-14 },
        };
        var floor = 1e-7 * (1 + Math.Abs(exact.LogLikelihood) + exact.Chi2);
        Assert.All(candidates.Index().GroupBy(entry => entry.Index % MostDirections, entry => entry.Item), moved =>
        {
            double At(double change) =>
                Scaled(finer, (candidate, _) => moved.Contains(candidate) ? Math.Exp(change) : 1)
                    .Evaluate()
                    .LogLikelihood;

            var difference = ((8 * (At(Step) - At(-Step))) - (At(2 * Step) - At(-2 * Step))) / (12 * Step);
            var derivative = moved.Sum(candidate => exact.Gradient[candidate.Name] * candidate.Value);
            Assert.Equal(difference, derivative, (1e-4 * Math.Abs(difference)) + floor);
        });
    }

    /// <summary>The study with its candidates moved by up to 1%, since at an optimum every gradient is zero.</summary>
    public static Study OffOptimum(Study study) => Scaled(study, (_, index) => 1 + (0.01 * Math.Sin(index + 1)));

    private static Study Scaled(Study study, Func<BoundCandidate, int, double> factor) =>
        study with
        {
            Set = new BoundStudy(study)
                .Candidates.Select((candidate, index) => (candidate.Name, candidate.Value * factor(candidate, index)))
                .ToDictionary(),
        };
}
