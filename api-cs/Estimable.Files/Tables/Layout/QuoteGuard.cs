using System.Text;

namespace Estimable.Files;

/// <summary>
/// Turns text as people write it into strict CSV. The parser takes any quote to open a cell, so the inch mark in
/// <c>2" pipe</c> would swallow the rows below it unseen.
/// </summary>
internal sealed class QuoteGuard(TextReader source, char separator, string path) : TextReader
{
    /// <summary>Stands for a quote inside a cell that is not quoted.</summary>
    public const char StrayQuote = '\uFFFF';

    private readonly char[] input = new char[4096];
    private readonly StringBuilder output = new();
    private Place place;
    private char previous;
    private int taken;
    private int line = 1;
    private int rowLine = 1;
    private int quoteLine;
    private int rowLength;

    private enum Place
    {
        BeforeCell,
        InPlainCell,
        InQuotes,
        AfterQuote,
    }

    /// <summary>What divides the cells that come out. A run of spaces comes out as one tab.</summary>
    public char Separator => separator == ' ' ? '\t' : separator;

    /// <summary>Why the text ended early. It is kept, not thrown, because the parser reads ahead of its rows.</summary>
    public BadInputException? Fault { get; private set; }

    /// <summary>The first line of the row that holds the fault.</summary>
    public int FaultyRow => Fault is null ? int.MaxValue : rowLine;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (taken == output.Length && Refill()) { }

        var count = Math.Min(buffer.Length, output.Length - taken);
        output.CopyTo(taken, buffer, count);
        taken += count;
        return count;
    }

    private bool Refill()
    {
        output.Clear();
        taken = 0;
        var read = Fault is null ? source.Read(input) : 0;
        for (var i = 0; i < read && Fault is null; i++)
        {
            var character = input[i];
            if (character is not ('\0' or '\u001A' or '\uFEFF') && !(character == '\n' && previous == '\r'))
            {
                Take(character is '\r' or '\u0085' or '\u2028' ? '\n' : character);
            }

            previous = character;
        }

        if (read == 0 && place == Place.InQuotes)
        {
            Fault ??= Unclosed();
        }

        return read > 0;
    }

    private void Take(char character)
    {
        if (++rowLength > Limits.LineLength)
        {
            Fault = place == Place.InQuotes && line > quoteLine ? Unclosed() : Table.RowTooLong(path, rowLine);
            return;
        }

        line += character == '\n' ? 1 : 0;
        if (place == Place.InQuotes)
        {
            Put(character, character == '"' ? Place.AfterQuote : Place.InQuotes);
        }
        else if (character == '\n')
        {
            (rowLine, rowLength) = (line, 0);
            Put(character, Place.BeforeCell);
        }
        else
        {
            TakeOutsideQuotes(character);
        }
    }

    private void TakeOutsideQuotes(char character)
    {
        var blank = character is ' ' or '\t';
        if (separator == ' ' ? blank && place != Place.BeforeCell : character == separator)
        {
            Put(Separator, Place.BeforeCell);
        }
        else if (character == '"' && place != Place.InPlainCell)
        {
            quoteLine = place == Place.BeforeCell ? line : quoteLine;
            Put(character, Place.InQuotes);
        }
        else if (place == Place.AfterQuote && !blank)
        {
            Fault = line > quoteLine ? Unclosed() : null;
            output.Append(StrayQuote);
            Put(character, Place.InPlainCell);
        }
        else if (!blank || place != Place.BeforeCell)
        {
            Put(character == '"' ? StrayQuote : character, Place.InPlainCell);
        }
    }

    private void Put(char character, Place next)
    {
        output.Append(character);
        place = next;
    }

    private BadInputException Unclosed() =>
        new("A quote opens a cell in this row, and none closes it.", path, quoteLine);
}
