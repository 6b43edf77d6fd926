using System.CommandLine;

namespace GraphFields.Cli;

internal sealed class RouteCommand() : ToolCommand("route", "Not supported in this version.", "route")
{
    public override void Execute(ParseResult line, Session session) =>
        throw new UsageException("The command route is not supported in this version.");
}
