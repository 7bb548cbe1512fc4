namespace Estimable;

/// <summary>What a method found. A report or a notebook can show any of these.</summary>
public abstract record StudyResult
{
    private protected StudyResult() { }

    /// <summary>The study that it came from, for its units and inputs. A ranking of a given matrix has none.</summary>
    internal Study? Study { get; init; }
}
