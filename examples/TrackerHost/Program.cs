// Hosts a live tracker as a service would. It reads events from standard input, one `TIME NAME VALUE` a line and in any
// order, answers each with the estimate and a forecast, and keeps a checkpoint from which the next run continues.
//
//     dotnet run --project examples/TrackerHost -- STUDY CHECKPOINT < EVENTS
using Estimable;
using Estimable.Files;

const double LookAhead = 2;
const int EventsPerCheckpoint = 10;

if (args is not [var studyPath, var checkpoint])
{
    Console.Error.WriteLine("Usage: TrackerHost STUDY CHECKPOINT < EVENTS");
    return 2;
}

Study study;
Tracker tracker;
try
{
    var file = StudyFile.Load(studyPath);
    study = file.Study;
    tracker = File.Exists(checkpoint) ? study.RestoreTracker(checkpoint, file.Track) : study.StartTracker(file.Track);
}
catch (Exception problem) when (problem is BadInputException or NumericsException)
{
    Console.Error.WriteLine(problem.Message);
    return 2;
}

tracker.Warnings.ToList().ForEach(Console.Error.WriteLine);
Console.WriteLine($"Tracking from time {tracker.Time}.");
for (var events = 1; Console.ReadLine() is { } line; events++)
{
    // Nothing that comes over the wire may stop the service, and none of it can harm the tracker.
    try
    {
        Console.WriteLine($"{line, -20} {Tell(line).Reason ?? Outlook()}");
    }
    catch (Exception problem) when (problem is BadInputException or NumericsException or FormatException)
    {
        Console.WriteLine($"{line, -20} {problem.Message}");
    }

    if (events % EventsPerCheckpoint == 0)
    {
        tracker.Save(checkpoint);
    }
}

tracker.Save(checkpoint);
foreach (var (sensor, health) in tracker.Sensors)
{
    Console.WriteLine($"{sensor}: {health.Used} used, {health.Outliers} left out, innovations {health.Verdict}.");
}

return 0;

TrackReceipt Tell(string line)
{
    if (line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var when, var name, var what])
    {
        throw new FormatException("An event is TIME NAME VALUE.");
    }

    var (time, value) = (double.Parse(when, provider: null), double.Parse(what, provider: null));
    return study.Model.Inputs.Any(input => input.Name == name)
        ? tracker.SetInput(name, time, value)
        : tracker.Measure(name, time, value);
}

string Outlook()
{
    var (now, later) = (tracker.Estimate(), tracker.Forecast([tracker.Time + LookAhead])[0]);
    var parameters = now.Values.Keys.Except(study.Model.States.Select(state => state.Name));
    var estimates = parameters.Select(name => $"{name} {now.Values[name]:G3} ± {now.Sd[name]:G2}");
    var forecasts = tracker.Sensors.Keys.Select(name => $"{name} {later.Outputs[name]:G3} ± {later.OutputSd[name]:G2}");
    return $"{string.Join(", ", estimates)}; at {later.Time}: {string.Join(", ", forecasts)}";
}
