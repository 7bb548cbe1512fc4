namespace Estimable;

public sealed partial record Experiment
{
    /// <summary>An input's level at a time, or the value that any other quantity has in this experiment.</summary>
    internal double ValueOf(string name, double time, BoundStudy study)
    {
        var taken = Inputs.GetValueOrDefault(name, []).Where(step => step.Time <= time).OrderBy(step => step.Time);
        return taken.ToList() is [.., var last] ? last.Value
            : Set.TryGetValue(name, out var set) ? set
            : study.ValueOf(study.Model.QuantityOf(Links.GetValueOrDefault(name, name), "design"));
    }
}
