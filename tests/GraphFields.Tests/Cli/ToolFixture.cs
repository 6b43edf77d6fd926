using System.Globalization;
using System.Text.Json;
using GraphFields.Cli;
using GraphFields.Tests.IO;

namespace GraphFields.Tests.Cli;

/// <summary>Runs the tool in this process. In a command line, @name is a scratch file and ~name one of the real data.</summary>
public abstract class ToolFixture : ScratchFolder
{
    protected static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    protected static double At(JsonElement json, string path) =>
        path.Split('/').Aggregate(json, (parent, name) => parent.GetProperty(name)).GetDouble();

    protected static string[][] Rows(string csv) => [.. csv.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    protected string[] Arguments(string line) =>
        Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => word switch
    {
        ['@', .. var name] => PathOf(name),
        ['~', .. var name] => RealData.Path(name),
        _ => word,
    });

    protected (int Code, string Output, string Error) Run(string line)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new();
        int code = Tool.Run(Arguments(line), output, error);
        return (code, output.ToString(), error.ToString());
    }

    protected string Succeed(string line)
    {
        var (code, output, error) = Run(line);
        Assert.True(code == 0, error);
        return output;
    }

    protected JsonElement Json(string line) => JsonElement.Parse(Succeed(line + " --json"));
}
