using Estimable.Files;

namespace Estimable.Tests.Tuning;

public class TuneVerbTests
{
    private static readonly string Example = Repository.PathOf("examples/tuning/tanks.yaml");

    [Fact]
    public void The_example_record_is_what_its_plant_gives()
    {
        using var folder = new ScratchFolder();

        Assert.Equal(
            0,
            Tool.Run("synthesize", Repository.PathOf("examples/tuning/plant.yaml"), "--out", folder.Root).Status
        );

        var model = StudyFile.Load(Example).Study.Model;
        IEnumerable<double> Readings(string path) => DataFile.Load(model, path).Measurements.Select(m => m.Value);
        Assert.Equal(
            Readings(Repository.PathOf("examples/tuning/record.csv")),
            Readings(folder.PathOf("record.csv")),
            (x, y) => Math.Abs(x - y) < 1e-4
        );
    }

    [Fact]
    public void The_json_holds_the_variances_and_the_condition_number()
    {
        var json = Tool.Run("tune", Example, "--json").Json;

        Assert.Equal(4e-3, json.GetProperty("processNoise").GetProperty("x1").GetDouble(), 8e-4);
        Assert.Equal(1.6e-3, json.GetProperty("measurementNoise").GetProperty("lab").GetDouble(), 3e-4);
        Assert.InRange(json.GetProperty("condition").GetDouble(), 1, 10);
    }

    [Fact]
    public void The_tuned_study_tracks_as_the_result_does()
    {
        using var folder = new ScratchFolder();
        File.Copy(Repository.PathOf("examples/models/tanks.mo"), folder.PathOf("tanks.mo"));
        File.Copy(Repository.PathOf("examples/tuning/record.csv"), folder.PathOf("record.csv"));
        var path = folder.Write(
            "study.yaml",
            """
            model: tanks.mo
            outputs: {probe: {}, lab: {delay: 1}}
            processNoise: {x1: {}, x2: {perTime: 1e-4}}
            experiments: [{data: record.csv}]
            track: {disturbances: [lab]}
            tune: {skip: 50, full: true, method: reduced, tolerance: 0.05}
            """
        );
        var file = StudyFile.Load(path);
        var result = file.Study.Tune(file.Tune);

        Assert.Equal(0, Tool.Run("tune", path, "--out", folder.PathOf("out")).Status);

        var tuned = StudyFile.Load(folder.PathOf("out/tuned.yaml"));
        Assert.Equal((TrackMethod.Reduced, 0.05), (tuned.Track!.Method, tuned.Track.Tolerance));
        Assert.Equal(
            result.TunedStudy.Track(result.TunedFilter).Estimates["x3"],
            tuned.Study.Track(tuned.Track).Estimates["x3"],
            (x, y) => Math.Abs(x - y) < 1e-9
        );
    }

    [Fact]
    public void A_short_record_ends_with_status_2_and_the_line()
    {
        using var folder = new ScratchFolder();
        var data = folder.Write(
            "short.csv",
            string.Join('\n', File.ReadLines(Repository.PathOf("examples/tuning/record.csv")).Take(40))
        );

        var run = Tool.Run("tune", Example, "--data", data);

        Assert.Equal(2, run.Status);
        Assert.Contains("tanks.yaml:6", run.Error, StringComparison.Ordinal);
        Assert.Contains("too short", run.Error, StringComparison.Ordinal);
    }
}
