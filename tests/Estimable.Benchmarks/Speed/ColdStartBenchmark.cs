namespace Estimable.Benchmarks.Speed;

/// <summary>How long a user waits for a small study.</summary>
internal sealed class ColdStartBenchmark : IBenchmark
{
    private const int Runs = 9;

    public string Name => "cold-start";

    public string Summary => "The whole command, from a fresh process, on small studies.";

    public void Run(string[] arguments)
    {
        Console.WriteLine($"{"command", -62} {"whole s", 8} {"compile", 8} {"compute", 8}   (median of {Runs})");
        string[][] commands =
        [
            ["simulate", $"{SpeedCase.Folder}/cases/cstr.yaml"],
            ["simulate", $"{SpeedCase.Folder}/cases/epdm.yaml"],
            ["rank", "examples/quick-start/study.yaml"],
            ["fit", "examples/quick-start/study.yaml"],
        ];
        foreach (var command in commands)
        {
            var (whole, compile, compute) = Enumerable
                .Range(0, Runs)
                .Select(_ => Tool.Time(command))
                .Order()
                .ElementAt(Runs / 2);
            Console.WriteLine($"{string.Join(' ', command), -62} {whole, 8:F2} {compile, 8:F2} {compute, 8:F2}");
        }
    }
}
