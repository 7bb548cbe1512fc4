using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Estimable.Files.Sbml;

/// <summary>
/// An XML file, read without any DTD or external entity, and its attributes with errors that give the place.
/// </summary>
internal sealed class SbmlXml
{
    // Some tools nest a long sum in pairs, so this is far above what a person writes.
    private const int DeepestElement = 5_000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    private readonly string path;

    static SbmlXml() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public SbmlXml(string path)
    {
        this.path = path;
        var bytes = TextFile.ReadBytes(path);
        try
        {
            RequireShallow(bytes);
            using var reader = Open(bytes);
            Root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException mistake)
        {
            var origin =
                mistake.LineNumber > 0 ? new Origin(path, mistake.LineNumber, mistake.LinePosition) : new Origin(path);
            throw origin.Error(
                mistake.Message.Contains("DTD", StringComparison.Ordinal)
                    ? "The file has a DTD (<!DOCTYPE …>). SBML needs none, and none is processed: remove it."
                    : $"The file is not well-formed XML: {mistake.Message}"
            );
        }
    }

    public XElement Root { get; }

    /// <summary>A number as XML Schema writes it, or null for other text.</summary>
    public static double? ParseNumber(string text) =>
        text.Trim() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var digits => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? value
                : null,
        };

    public Origin OriginOf(XElement element) =>
        new(path, ((IXmlLineInfo)element).LineNumber, ((IXmlLineInfo)element).LinePosition);

    public BadInputException Error(XElement element, string reason) => OriginOf(element).Error(reason);

    /// <summary>
    /// The children in SBML's own namespace, without notes and annotations, which must be among those allowed.
    /// </summary>
    public List<XElement> Children(XElement? parent, params string[] allowed)
    {
        List<XElement> children =
        [
            .. (parent?.Elements() ?? []).Where(child =>
                child.Name.Namespace == Root.Name.Namespace && child.Name.LocalName is not ("notes" or "annotation")
            ),
        ];
        if (children.Find(child => !allowed.Contains(child.Name.LocalName)) is { Name.LocalName: var name } stray)
        {
            throw Error(
                stray,
                $"<{name}> does not belong in <{parent!.Name.LocalName}>. {Names.Suggest(name, allowed)}"
            );
        }

        return children;
    }

    /// <summary>The entries of a <c>listOf…</c> element, which may be absent.</summary>
    public IEnumerable<XElement> List(XElement parent, string list, params string[] entries) =>
        parent.Elements(Root.Name.Namespace + list).SelectMany(found => Children(found, entries));

    public string Required(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim() is { Length: > 0 } text
            ? text
            : throw Error(element, $"<{element.Name.LocalName}> has no '{attribute}'.");

    /// <summary>Null where the attribute is absent or NaN, which is how tools write "not set".</summary>
    public double? Number(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value is not { } text
            ? null
            : ParseNumber(text) switch
            {
                null => throw Error(element, $"The {attribute} '{text}' is not a number."),
                double.NaN => null,
                var value => value,
            };

    public bool Flag(XElement element, XName attribute) =>
        element.Attribute(attribute)?.Value.Trim() switch
        {
            null or "false" or "0" => false,
            "true" or "1" => true,
            var text => throw Error(element, $"'{attribute.LocalName}' must be true or false; it is '{text}'."),
        };

    // An editor that saves as UTF-16 leaves the declaration as it was, so a byte-order mark overrules it.
    private static XmlReader Open(byte[] bytes) =>
        bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..]
            ? XmlReader.Create(new StreamReader(new MemoryStream(bytes)), Settings)
            : XmlReader.Create(new MemoryStream(bytes), Settings);

    private void RequireShallow(byte[] bytes)
    {
        using var reader = Open(bytes);
        while (reader.Read())
        {
            if (reader.Depth > DeepestElement)
            {
                throw new Origin(path, ((IXmlLineInfo)reader).LineNumber).Error(
                    Limits.Exceeded("The nesting of elements", DeepestElement, "levels")
                );
            }
        }
    }
}
