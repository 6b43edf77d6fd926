using System.CommandLine;

namespace GraphFields.Cli;

internal sealed class PlaceCommand() : ToolCommand("place", "Not supported in this version.", "place")
{
    public override void Execute(ParseResult line, Session session) =>
        throw new UsageException("The command place is not supported in this version.");
}
