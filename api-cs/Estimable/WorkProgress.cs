namespace Estimable;

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Stage">What is being done, such as "starts" or "profiles".</param>
/// <param name="Done">The jobs of this stage that are finished.</param>
/// <param name="Total">All the jobs of this stage.</param>
/// <param name="Remaining">An estimate of the time that this stage still needs, once there is one.</param>
public readonly record struct WorkProgress(string Stage, int Done, int Total, TimeSpan? Remaining);
