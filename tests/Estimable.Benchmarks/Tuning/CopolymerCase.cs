using Estimable.Files;

namespace Estimable.Benchmarks.Tuning;

/// <summary>One of the copolymer examples: the true plant, a record simulated from it, and the study to tune.</summary>
internal sealed class CopolymerCase
{
    public CopolymerCase(string name, int samples = 6000)
    {
        var file = StudyFile.Load($"examples/copolymer/plants/{name}.yaml");
        var plan = file.Study.Experiments[0] with
        {
            Times = [.. Enumerable.Range(0, samples).Select(sample => 60.0 * sample)],
        };
        Truth = file.Study with { Experiments = [plan] };
        Record = new SyntheticRecord(Truth, file.Track ?? new());
        Study = Truth with
        {
            Outputs = null,
            ProcessNoise = [.. Truth.ProcessNoise.Select(noise => new ProcessNoise(noise.Name))],
            Experiments = [Record.AsExperiment()],
        };
    }

    public Study Truth { get; }

    public SyntheticRecord Record { get; }

    /// <summary>It names the noises, but not their levels.</summary>
    public Study Study { get; }
}
