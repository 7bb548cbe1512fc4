namespace Estimable.Reports;

/// <summary>Colours that stay distinct for colour-blind readers. The first six are Okabe and Ito's.</summary>
internal static class Palette
{
    public const string Ink = "#26323f";
    public const string Reference = "#7b8794";

    private static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#332288",
        "#999933",
        "#882255",
        "#44aa99",
        "#8c6d31",
        "#555555",
    ];

    private static readonly (string Colour, string Symbol)[] Accents =
    [
        ("#d55e00", "x"),
        ("#882255", "diamond-open"),
        ("#009e73", "cross"),
    ];

    public static string Colour(int index) => Colours[index % Colours.Length];

    public static (string Colour, string Symbol) Accent(int index) => Accents[index % Accents.Length];

    /// <summary>The colour at a fifth of its strength, for a band.</summary>
    public static string Tint(string colour) => colour + "33";
}
