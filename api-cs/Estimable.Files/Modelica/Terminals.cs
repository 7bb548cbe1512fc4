using Pidgin;
using static Pidgin.Parser<Estimable.Files.Modelica.Token>;

namespace Estimable.Files.Modelica;

/// <summary>
/// Parsers of single tokens. The grammar never backtracks, so what is required and missing is refused on the spot.
/// </summary>
internal static class Terminals
{
    /// <summary>The next token, left in place.</summary>
    public static Parser<Token, Token> Upcoming { get; } = Parser.Lookahead(Any);

    public static Parser<Token, Token> Word(params string[] words) =>
        Token(token => (token.Kind is TokenKind.Keyword or TokenKind.Symbol) && Array.IndexOf(words, token.Text) >= 0);

    public static Parser<Token, Token> OfKind(TokenKind kind) => Token(token => token.Kind == kind);

    public static Parser<Token, Token> Required(string word, string purpose) =>
        Word(word).OrRefuse($"'{word}' {purpose}");

    public static Parser<Token, T> OrRefuse<T>(this Parser<Token, T> parser, string wanted) =>
        parser.Or(Upcoming.Select<T>(found => throw Unexpected(found, wanted)));

    /// <summary>Null where the parser does not apply.</summary>
    public static Parser<Token, T?> OrNull<T>(this Parser<Token, T> parser)
        where T : class => parser.Select<T?>(value => value).Or(Return<T?>(null));

    private static BadInputException Unexpected(Token found, string wanted)
    {
        if (wanted.StartsWith("';'", StringComparison.Ordinal) && found.Previous is { } last && last.Line < found.Line)
        {
            return last.Refuse($"Expected {wanted} after {last.Shown}, but found {found.Shown} on line {found.Line}.");
        }

        var splitsNumber =
            (found.Is(",") && found.Previous?.Kind == TokenKind.Number)
            || (found.Kind == TokenKind.Number && found.Previous?.Is(",") is true);
        var advice = splitsNumber ? " Write numbers with a decimal point." : "";
        return found.Refuse(Unsupported.Construct(found) ?? $"Expected {wanted}, but found {found.Shown}.{advice}");
    }
}
