using Estimable.Files.Modelica;
using Estimable.Files.Sbml;

namespace Estimable.Files;

/// <summary>Reads models: a flat, explicit subset of Modelica, or SBML.</summary>
public static class ModelFile
{
    /// <summary>Reads a model file: SBML if its name ends in .xml or .sbml, and Modelica otherwise.</summary>
    /// <exception cref="BadInputException">The file is missing or holds a mistake.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToUpperInvariant() is ".XML" or ".SBML"
            ? SbmlModel.Load(path)
            : Parse(TextFile.Read(path), path);
    }

    /// <summary>Reads Modelica text.</summary>
    /// <exception cref="BadInputException">The text holds a mistake.</exception>
    public static Model Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Length <= Limits.TextBytes
            ? Parse(text, "model text")
            : throw new BadInputException(Limits.Exceeded("The model's text", Limits.TextBytes, "characters"));
    }

    internal static bool IsOne(string path) => Path.GetExtension(path).ToUpperInvariant() is ".MO" or ".XML" or ".SBML";

    private static Model Parse(string text, string file) => ModelTranslator.Translate(ModelGrammar.Parse(text, file));
}
