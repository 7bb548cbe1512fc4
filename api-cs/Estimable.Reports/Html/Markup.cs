using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Estimable.Reports;

/// <summary>HTML under construction. Whatever is interpolated into it is escaped, so users' text stays text.</summary>
internal sealed class Markup
{
    private readonly StringBuilder html = new();

    public void Add(Escaped part) => html.Append(part.ToString());

    public void Line(Escaped part) => html.Append(part.ToString()).Append('\n');

    /// <summary>Only for this library's own tags and scripts.</summary>
    public void Raw(string trusted) => html.Append(trusted).Append('\n');

    public override string ToString() => html.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Escaped(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string tags) => text.Append(tags);

        public void AppendFormatted(string value) => text.Append(WebUtility.HtmlEncode(value));

        public void AppendFormatted(int value) => text.Append(value.ToString(CultureInfo.InvariantCulture));

        public override string ToString() => text.ToString();
    }
}
