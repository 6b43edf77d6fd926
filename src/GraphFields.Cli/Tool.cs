using System.CommandLine;
using System.CommandLine.Help;

namespace GraphFields.Cli;

/// <summary>Parses a command line, runs it, and turns whatever happens into a message and an exit code.</summary>
internal static class Tool
{
    private const int Failed = 1;
    private const int BadUsage = 2;
    private const int Interrupted = 130;

    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        using var session = new Session(output, error, showsProgress: false, cancellation);
        return Run(args, session);
    }

    public static int Run(string[] args, Session session)
    {
        try
        {
            Dispatch(args, session);
            session.Output.Flush();
            return 0;
        }
        catch (Exception) when (session.Cancellation.IsCancellationRequested)
        {
            session.SayCancelled();
            return Interrupted;
        }
        catch (Exception failure)
        {
            session.Say("error: " + Explain(failure));
            return failure is UsageException ? BadUsage : Failed;
        }
    }

    private static string Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        UsageException or GraphFieldsException or IOException or UnauthorizedAccessException => failure.Message,
        OutOfMemoryException => "There is not enough memory for this job. Use a smaller graph or fewer rows.",
        _ => $"{failure.Message} This is a fault in graphfields ({failure.GetType().Name}); "
            + "please report it with the command that caused it.",
    };

    private static void Dispatch(string[] args, Session session)
    {
        var version = new Option<bool>("--version") { Description = "Show the version, and which kernels are in use." };
        var root = new Command(
            "graphfields", "Gaussian fields on graphs: estimate every vertex from readings at a few, with uncertainty.")
        {
            new HelpOption(), version,
            new DemoCommand(), new FillCommand(), new ForecastCommand(), new FitCommand(), new EvaluateCommand(),
            new AnomaliesCommand(), new RouteCommand(), new PlaceCommand(), new SimulateCommand(), new InspectCommand(),
            new SelectCommand(), new ApproximateCommand(),
        };
        root.SetAction(_ => { });
        var parsed = root.Parse(
            args is ["help", .. var rest] ? [.. rest, "--help"] : args, new() { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ToolCommand;
        if (parsed.Action is HelpAction)
        {
            parsed.Invoke(new() { Output = session.Output });
            session.Output.WriteLine(
                $"Example:\n  graphfields {command?.Example ?? "demo --out town\n  graphfields " + FillCommand.Usage}");
        }
        else if (parsed.Errors.Count > 0)
        {
            string cause = parsed.UnmatchedTokens is [var stray, ..]
                ? $"\"{stray}\" is not a command or a flag here."
                : parsed.Errors[0].Message;
            throw new UsageException($"{cause} See: graphfields {(command is null ? "" : command.Name + " ")}--help");
        }
        else if (parsed.GetValue(version))
        {
            session.Output.WriteLine($"graphfields {typeof(Tool).Assembly.GetName().Version!.ToString(3)}, on {Kernels.Name}");
        }
        else if (command is null)
        {
            throw new UsageException(
                $"Name a command: {string.Join(", ", root.Subcommands.Select(known => known.Name))}. See: graphfields --help");
        }
        else
        {
            command.Execute(parsed, session);
        }
    }
}
