namespace Estimable.Files.Modelica;

internal enum TokenKind
{
    Name,
    Keyword,
    Number,
    String,
    Symbol,
    End,
}

/// <summary>A word of a model's text. A dotted name is one token.</summary>
internal sealed class Token(TokenKind kind, string text, string file, int line, int column)
{
    public TokenKind Kind => kind;

    public string Text => text;

    public int Line => line;

    /// <summary>The token before it, by which a missing ';' is placed.</summary>
    public Token? Previous { get; set; }

    /// <summary>How a message names it.</summary>
    public string Shown =>
        kind switch
        {
            TokenKind.End => "the end of the file",
            TokenKind.String => "a text in quotes",
            _ => Spelling.Quote(text),
        };

    /// <summary>Whether it is this keyword or symbol.</summary>
    public bool Is(string word) => (kind is TokenKind.Keyword or TokenKind.Symbol) && text == word;

    /// <summary>Another word in the same place.</summary>
    public Token As(string word) => new(kind, word, file, line, column);

    public BadInputException Refuse(string reason) => new(reason, file, line, column);
}
