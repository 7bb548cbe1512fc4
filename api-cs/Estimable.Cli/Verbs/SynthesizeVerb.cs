using Estimable.Files;
using Estimable.Reports;
using Table = Estimable.Reports.Table;

namespace Estimable.Cli;

internal sealed class SynthesizeVerb()
    : Verb("synthesize", "Simulate a record of routine data, with the study's perSample noise and sensor noise.")
{
    public override bool HasMakings(StudyFile file) => false;

    public override Outcome Run(Job job)
    {
        if (job.OutFolder is null)
        {
            throw new BadInputException(
                "synthesize writes record.csv and true-states.csv. Say where, with --out FOLDER."
            );
        }

        var record = new SyntheticRecord(job.Study, job.File.Track ?? new());
        Table Columns(string name, string title, IReadOnlyDictionary<string, double[]> columns) =>
            new(
                name,
                title,
                ["time", .. columns.Keys],
                record.Times.Select((time, row) => (object?[])[time, .. columns.Values.Select(column => column[row])])
            )
            {
                FileOnly = true,
            };

        return new Outcome(new { Samples = record.Times.Length, job.Study.Seed }, () =>
            new Section("Simulated record")
            {
                Findings =
                [
                    $"{record.Times.Length} samples were simulated with seed {job.Study.Seed}, and written as "
                        + "record.csv.",
                ],
                Tables =
                [
                    Columns(
                        "record",
                        "Inputs and readings",
                        new OrderedDictionary<string, double[]>(record.Inputs.Concat(record.Readings))
                    ),
                    Columns("true-states", "The states behind the readings", record.States),
                ],
            }
        );
    }
}
