using System.Globalization;
using Estimable.Tests;

namespace Estimable.Benchmarks.Speed;

/// <summary>The peer: an optimised SUNDIALS CVODES, with one case compiled into it.</summary>
internal sealed class Cvodes : IDisposable
{
    private static readonly Lazy<string> Prefix = new(() => Peer.Run("sh", $"{SpeedCase.Folder}/build-cvodes").Trim());

    private readonly ScratchFolder folder = new();
    private readonly SpeedCase problem;

    public Cvodes(SpeedCase problem)
    {
        this.problem = problem;
        folder.Write("model.h", CSource.Of(problem));
        Peer.Run(
            "cc",
            "-O3",
            "-march=native",
            "-fno-math-errno",
            $"-I{folder.Root}",
            $"-I{Prefix.Value}/include",
            $"{SpeedCase.Folder}/cvodes-driver.c",
            $"{Prefix.Value}/lib/libsundials_cvodes.a",
            "-lm",
            "-o",
            folder.PathOf("driver")
        );
    }

    /// <summary>
    /// Every way of running it that is tried: the corrector, the method and the kind of absolute tolerance.
    /// </summary>
    public IEnumerable<string[]> Variants =>
        from corrector in (string[])["staggered", "simultaneous"]
        from method in problem.IsStiff ? (string[])["bdf"] : ["bdf", "adams"]
        from absolute in (string[])["tight", "sized"]
        select new[] { corrector, method, absolute };

    /// <summary>Null where CVODES gives up.</summary>
    public Solution? Solve(string[] variant, double rtol, double seconds)
    {
        try
        {
            var printed = Peer.Run(
                folder.PathOf("driver"),
                variant[0],
                variant[1],
                $"{rtol:R}",
                variant[2],
                $"{seconds:R}"
            );
            var numbers = printed
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line =>
                    double.TryParse(line, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
                )
                .ToArray();
            var outputs = 1 + (problem.Experiment.Times.Length * problem.Bound.Model.Outputs.Count);
            return new Solution(numbers[0], numbers[1..outputs], numbers[outputs..]);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public void Dispose() => folder.Dispose();
}
