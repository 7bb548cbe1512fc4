namespace Estimable;

/// <summary>A score of the information F that some parameters have. Larger is better.</summary>
public enum SubsetCriterion
{
    /// <summary>ln det F: the volume of the confidence region.</summary>
    D,

    /// <summary>−ln trace F⁻¹: the sum of the variances.</summary>
    A,

    /// <summary>ln λmin(F): the variance in the worst direction.</summary>
    E,
}
