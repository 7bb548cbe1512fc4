namespace Estimable;

/// <summary>
/// Work made of independent jobs and a last step that joins them. One run does all the jobs and then the last step,
/// and so do a set of shards and their merge, which is why both give the same result.
/// </summary>
/// <param name="Jobs">How many jobs there are.</param>
/// <param name="Run">Does the jobs with these indices, and gives for each a text that holds its result exactly.</param>
/// <param name="Finish">Makes the result from the texts of all the jobs, in order.</param>
internal sealed record DividedWork<TResult>(
    int Jobs,
    Func<int[], IReadOnlyList<string>> Run,
    Func<IReadOnlyList<string>, TResult> Finish
)
{
    public TResult Whole() => Finish(Run([.. Enumerable.Range(0, Jobs)]));

    public DividedWork<TNext> Then<TNext>(Func<TResult, TNext> next) => new(Jobs, Run, texts => next(Finish(texts)));
}
