using System.CommandLine;

namespace GraphFields.Cli;

internal sealed class ApproximateCommand() : ToolCommand("approximate", "Not supported in this version.", "approximate")
{
    public override void Execute(ParseResult line, Session session) =>
        throw new UsageException("The command approximate is not supported in this version.");
}
