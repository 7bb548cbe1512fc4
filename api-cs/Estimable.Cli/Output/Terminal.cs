using System.Text;

namespace Estimable.Cli;

/// <summary>Where the tool prints: results to standard output, messages and progress to standard error.</summary>
internal sealed class Terminal(Stream output, TextWriter error)
{
    private const int UsualWidth = 80;
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream OutputStream => output;

    public TextWriter Output { get; } = new StreamWriter(output, Utf8);

    public TextWriter Error => error;

    /// <summary>
    /// Whether someone watches standard output, so that tables must fit the window and may have colour.
    /// </summary>
    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public Func<int> Width { get; init; } = () => UsualWidth;

    public ProgressLine Progress => field ??= new ProgressLine(error, ErrorIsScreen, TimeProvider.System);

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        var error = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        return new Terminal(Console.OpenStandardOutput(), error)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
            Width = () => Console.WindowWidth is > 0 and var width ? width : UsualWidth,
        };
    }

    /// <summary>Text without control characters, so that a name from a file cannot steer the terminal.</summary>
    public static string Harmless(string text)
    {
        var letters = text.ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = char.IsControl(letters[i]) && letters[i] != '\n' ? ' ' : letters[i];
        }

        return new string(letters);
    }

    public void Say(string message)
    {
        Progress.Clear();
        error.WriteLine(Harmless(message));
    }
}
