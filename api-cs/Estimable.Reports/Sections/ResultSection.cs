namespace Estimable.Reports;

/// <summary>Finds the section for any result.</summary>
internal static class ResultSection
{
    public static Section Of(StudyResult result) =>
        (result, result.Study) switch
        {
            (RankResult rank, _) => RankSection.Of(rank),
            (SimulateResult simulation, { } study) => SimulateSection.Of(study, simulation),
            (ScreenResult screen, { } study) => ScreenSection.Of(study, screen),
            (DesignResult design, { } study) => DesignSection.Of(study, design),
            (FitResult fit, { } study) => FitSection.Of(study, fit),
            (TrackResult track, { } study) => TrackSection.Of(study, track),
            (TuneResult tune, { } study) => TuneSection.Of(study, tune),
            _ => throw new ArgumentException(
                $"This {result.GetType().Name} did not come from a study.",
                nameof(result)
            ),
        };
}
