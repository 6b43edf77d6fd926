using System.CommandLine;

namespace GraphFields.Cli;

internal sealed class SelectCommand() : ToolCommand("select", "Not supported in this version.", "select")
{
    public override void Execute(ParseResult line, Session session) =>
        throw new UsageException("The command select is not supported in this version.");
}
