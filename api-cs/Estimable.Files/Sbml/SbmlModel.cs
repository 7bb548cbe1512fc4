namespace Estimable.Files.Sbml;

/// <summary>
/// An SBML file as a model on its own. Its outputs are whatever changes, and the targets of assignment rules.
/// </summary>
internal static class SbmlModel
{
    public static Model Load(string path)
    {
        var document = SbmlReader.Read(path);
        var equations = new SbmlEquations(document);
        foreach (var variable in document.Variables.Values.Where(variable => variable.Id != "time"))
        {
            if (variable.AssignmentRule is not null || equations.Varies(variable))
            {
                equations.Builder.Output(variable.Id, equations.ValueOf(variable), variable.Unit, variable.Description);
            }
        }

        return equations.Build();
    }
}
