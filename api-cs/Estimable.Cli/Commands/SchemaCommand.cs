using System.CommandLine;
using Estimable.Files;

namespace Estimable.Cli;

internal sealed class SchemaCommand() : Subcommand("schema", "Print the JSON Schema of a study file, for editors.")
{
    public override IEnumerable<Symbol> Symbols => [];

    public override ExitStatus Execute(Invocation invocation)
    {
        invocation.Terminal.Output.Write(StudySchema.Text());
        invocation.Terminal.Output.Flush();
        return ExitStatus.Done;
    }
}
