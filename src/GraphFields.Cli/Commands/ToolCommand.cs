using System.CommandLine;

namespace GraphFields.Cli;

/// <summary>A command, with the example that its help ends with.</summary>
internal abstract class ToolCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public abstract void Execute(ParseResult line, Session session);
}
