using System.Globalization;
using Estimable.Files;

namespace Estimable.Tests.Tables;

/// <summary>A folder to write tables to, and a heated tank, in hours, to read them for.</summary>
public abstract class TableTest : IDisposable
{
    private protected static readonly Model Tank = BuildTank();

    private protected static readonly DataOptions Hours = new() { TimeUnit = "h" };

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Everything that a fit sees of an experiment, to the last bit.</summary>
    private protected static string Content(Experiment experiment) =>
        string.Join(
            '\n',
            (IEnumerable<string>)
                [
                    string.Join(' ', experiment.Times.Select(time => time.ToString(CultureInfo.InvariantCulture))),
                    .. experiment.Inputs.SelectMany(input =>
                        input.Value.Select(step => FormattableString.Invariant($"{input.Key} {step.Time} {step.Value}"))
                    ),
                    .. experiment.Measurements.Select(one =>
                        FormattableString.Invariant($"{one.Output} {one.Time} {one.Value} {one.Arrival}")
                    ),
                ]
        );

    private protected static double[] Values(Experiment experiment, string output = "T") =>
        [.. experiment.Measurements.Where(one => one.Output == output).Select(one => one.Value)];

    private protected Experiment Load(string text, DataOptions? options = null) =>
        DataFile.Load(Tank, Folder.Write("data.csv", text), options);

    private protected Experiment Load(byte[] bytes, DataOptions? options = null) =>
        DataFile.Load(Tank, Write(bytes), options);

    private protected string Write(byte[] bytes, string name = "data")
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return Folder.PathOf(name);
    }

    private protected static BadInputException Refused(Func<object> read, params string[] words)
    {
        var error = Assert.Throws<BadInputException>(read);
        Assert.All(words, word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
        return error;
    }

    private protected static void AssertNoted(Experiment experiment, string words) =>
        Assert.Contains(words, string.Join('\n', experiment.Notes), StringComparison.Ordinal);

    private static Model BuildTank()
    {
        var builder = new ModelBuilder("Tank");
        var k = builder.Parameter("k", 0.3, unit: "1/h");
        var heat = builder.Parameter("heat", 10);
        var feed = builder.Input("Feed", 1, unit: "m3/h");
        var temperature = builder.State("T", start: 20, unit: "degC");
        builder.Der(temperature, (heat * feed) - (k * temperature));
        builder.Output("T", temperature, unit: "degC");
        builder.Output("Mw", 100 * temperature, unit: "g/mol");
        return builder.Build();
    }
}
