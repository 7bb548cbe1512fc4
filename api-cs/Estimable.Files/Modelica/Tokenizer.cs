using System.Text;

namespace Estimable.Files.Modelica;

/// <summary>Splits a model's text into tokens, without its comments.</summary>
internal sealed class Tokenizer(string text, string file)
{
    private const string Symbols = "+-*/^()[]{},;:=<>.";

    private static readonly string[] Pairs = ["<=", ">=", "==", "<>", ":="];

    private static readonly HashSet<string> Keywords =
    [
        "algorithm",
        "and",
        "annotation",
        "block",
        "class",
        "connect",
        "connector",
        "constant",
        "der",
        "discrete",
        "each",
        "else",
        "elseif",
        "elsewhen",
        "end",
        "equation",
        "expandable",
        "extends",
        "external",
        "false",
        "final",
        "for",
        "function",
        "if",
        "import",
        "initial",
        "input",
        "model",
        "not",
        "or",
        "output",
        "package",
        "parameter",
        "partial",
        "protected",
        "public",
        "record",
        "redeclare",
        "replaceable",
        "then",
        "true",
        "type",
        "when",
        "while",
        "within",
    ];

    private int position;
    private int line = 1;
    private int lineStart;

    /// <summary>Every token, the last of which is the end of the file.</summary>
    public IEnumerable<Token> Read()
    {
        for (SkipBlanks(); position < text.Length; SkipBlanks())
        {
            yield return Next();
        }

        yield return Here(TokenKind.End, "");
    }

    private static bool BeginsName(char letter) => char.IsLetter(letter) || letter == '_';

    private char Peek(int ahead = 0) => position + ahead < text.Length ? text[position + ahead] : '\0';

    private Token Here(TokenKind kind, string word) => new(kind, word, file, line, position - lineStart + 1);

    private char Take()
    {
        var taken = text[position++];
        if (taken == '\n' || (taken == '\r' && Peek() != '\n'))
        {
            (line, lineStart) = (line + 1, position);
        }

        return taken;
    }

    private Token Take(TokenKind kind, int length)
    {
        var token = Here(kind, text.Substring(position, length));
        position += length;
        return token;
    }

    private void SkipBlanks()
    {
        while (position < text.Length)
        {
            // A byte-order mark and DOS's end-of-file mark are blanks too.
            if (char.IsWhiteSpace(Peek()) || Peek() is '\uFEFF' or '\u200B' or '\u001A')
            {
                Take();
            }
            else if (Peek() == '/' && Peek(1) == '/')
            {
                var length = text.AsSpan(position).IndexOfAny('\n', '\r');
                position = length < 0 ? text.Length : position + length;
            }
            else if (Peek() == '/' && Peek(1) == '*')
            {
                SkipBlockComment();
            }
            else
            {
                return;
            }
        }
    }

    private void SkipBlockComment()
    {
        var end = text.IndexOf("*/", position + 2, StringComparison.Ordinal);
        if (end < 0)
        {
            throw Here(TokenKind.Symbol, "/*").Refuse("This comment is never closed with */.");
        }

        while (position < end + 2)
        {
            Take();
        }
    }

    private Token Next() =>
        Peek() switch
        {
            '"' => ReadQuoted(TokenKind.String),
            '\'' => ReadQuoted(TokenKind.Name),
            var first when BeginsName(first) => ReadName(),
            var first when char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(Peek(1))) => ReadNumber(),
            _ => ReadSymbol(),
        };

    private Token ReadName()
    {
        var length = 1;
        while (
            char.IsLetterOrDigit(Peek(length))
            || Peek(length) == '_'
            || (Peek(length) == '.' && BeginsName(Peek(length + 1)))
        )
        {
            length++;
        }

        return Take(Keywords.Contains(text.Substring(position, length)) ? TokenKind.Keyword : TokenKind.Name, length);
    }

    private Token ReadNumber()
    {
        var length = AfterDigits(0);
        length = Peek(length) == '.' ? AfterDigits(length + 1) : length;
        if (Peek(length) is 'e' or 'E')
        {
            var digits = Peek(length + 1) is '+' or '-' ? length + 2 : length + 1;
            length = char.IsAsciiDigit(Peek(digits)) ? AfterDigits(digits) : length;
        }

        var number = Take(TokenKind.Number, length);
        return BeginsName(Peek()) || Peek() == '.'
            ? throw number.Refuse(
                $"The number {number.Shown} runs into '{Peek()}'. Write a product with *, and an exponent as 1e-3."
            )
            : number;
    }

    private int AfterDigits(int ahead)
    {
        while (char.IsAsciiDigit(Peek(ahead)))
        {
            ahead++;
        }

        return ahead;
    }

    private Token ReadQuoted(TokenKind kind)
    {
        var (startLine, startColumn) = (line, position - lineStart + 1);
        var quote = Take();
        var contents = new StringBuilder();
        while (position < text.Length && Peek() != quote && (kind == TokenKind.String || Peek() != '\n'))
        {
            var letter = Take();
            contents.Append(letter == '\\' && position < text.Length ? Unescape(Take()) : letter);
        }

        var token = new Token(kind, contents.ToString(), file, startLine, startColumn);
        if (Peek() != quote)
        {
            throw token.Refuse(
                kind == TokenKind.String
                    ? "This text is never closed with \"."
                    : "This quoted name is never closed. For a time derivative, write der(x)."
            );
        }

        position++;
        return token;
    }

    private static char Unescape(char letter) => letter is 'n' or 'r' or 't' ? ' ' : letter;

    private Token ReadSymbol()
    {
        var pair = text.Substring(position, Math.Min(2, text.Length - position));
        if (Unsupported.Operator(pair) is { } advice)
        {
            throw Here(TokenKind.Symbol, pair).Refuse(advice);
        }

        if (Array.IndexOf(Pairs, pair) >= 0)
        {
            return Take(TokenKind.Symbol, 2);
        }

        var shown = Peek() is > ' ' and <= '~' ? $"'{Peek()}'" : $"U+{(int)Peek():X4}";
        return Symbols.Contains(Peek(), StringComparison.Ordinal)
            ? Take(TokenKind.Symbol, 1)
            : throw Here(TokenKind.Symbol, pair).Refuse($"The character {shown} has no meaning in a model.");
    }
}
