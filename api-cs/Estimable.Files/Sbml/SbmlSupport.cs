using System.Xml.Linq;

namespace Estimable.Files.Sbml;

/// <summary>Refuses, by name, whatever would change a model's dynamics and has no place in an ODE.</summary>
internal static class SbmlSupport
{
    private static readonly string[] Lists =
    [
        "listOfFunctionDefinitions",
        "listOfUnitDefinitions",
        "listOfCompartmentTypes",
        "listOfSpeciesTypes",
        "listOfCompartments",
        "listOfSpecies",
        "listOfParameters",
        "listOfInitialAssignments",
        "listOfRules",
        "listOfConstraints",
        "listOfReactions",
        "listOfEvents",
    ];

    /// <summary>The file's <c>model</c> element, once it is known to hold nothing of that kind.</summary>
    public static XElement ModelOf(SbmlXml xml)
    {
        var root = xml.Root;
        if (root.Name.LocalName != "sbml")
        {
            throw xml.Error(root, $"This is not an SBML file: its root element is <{root.Name.LocalName}>.");
        }

        if (xml.Required(root, "level") is not ("2" or "3") and var level)
        {
            throw xml.Error(root, $"SBML level {level} is not supported. Convert the model to level 2 or 3.");
        }

        RefusePackages(xml);
        var model = xml.Children(root, "model") is [var only]
            ? only
            : throw xml.Error(root, "The file must hold one <model>.");
        xml.Children(model, Lists);
        if (xml.List(model, "listOfEvents", "event").FirstOrDefault() is { } found)
        {
            var name = (found.Attribute("id") ?? found.Attribute("name")) is { } id
                ? $"the event '{id.Value}'"
                : "an event";
            throw xml.Error(
                found,
                $"Events are not supported, and the model has {name}. "
                    + "A value that only switches with time can be a piecewise assignment rule."
            );
        }

        return model;
    }

    // Tools declare packages that they then do not use, so the declaration alone is no reason to refuse.
    private static void RefusePackages(SbmlXml xml)
    {
        foreach (var declared in xml.Root.Attributes().Where(attribute => attribute.Name.LocalName == "required"))
        {
            var package = declared.Name.Namespace;
            bool Uses(XElement element) =>
                element.Name.Namespace == package
                || element.Attributes().Any(attribute => attribute.Name.Namespace == package);

            if (
                package != XNamespace.None
                && xml.Flag(xml.Root, declared.Name)
                && xml.Root.Descendants().FirstOrDefault(Uses) is { } use
            )
            {
                throw xml.Error(
                    use,
                    $"The SBML package '{xml.Root.GetPrefixOfNamespace(package)}' is not supported. "
                        + "Flatten the model to core SBML."
                );
            }
        }
    }
}
