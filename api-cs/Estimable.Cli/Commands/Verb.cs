using System.Diagnostics;
using Estimable.Files;

namespace Estimable.Cli;

/// <summary>One method, run on a study. It only computes: timing, printing and writing are done for it.</summary>
internal abstract class Verb(string name, string description) : StudyCommand(name, description)
{
    /// <summary>Whether <c>run</c> should do this step.</summary>
    public abstract bool HasMakings(StudyFile file);

    public abstract Outcome Run(Job job);

    /// <summary>Runs it against the clock. A mistake that it finds in the study gets its file and line.</summary>
    public Finished Finish(Job job)
    {
        var (started, compiledBefore) = (Stopwatch.GetTimestamp(), EngineTools.CompileSeconds);
        try
        {
            var outcome = Run(job);
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            var compile = Math.Min(EngineTools.CompileSeconds - compiledBefore, seconds);
            return new Finished(outcome.Name ?? Name, outcome, new Timing(compile, seconds - compile));
        }
        catch (BadInputException mistake) when (mistake.File is null)
        {
            throw job.File.Locate(mistake);
        }
        finally
        {
            job.Terminal.Progress.Clear();
        }
    }

    protected override ExitStatus Execute(Job job)
    {
        OutFolder.Prepare(job.OutFolder);
        var finished = Finish(job);
        if (job.WantsJson)
        {
            ResultJson.Write(job.Terminal.OutputStream, job, finished);
        }

        var status = Screen.Show(job, finished);
        if (job.OutFolder is { } folder)
        {
            OutFolder.Write(folder, job, [finished]);
        }

        return status;
    }
}
