using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Fits a model and reports on it; given a saved one, reports its likelihood on the readings.</summary>
internal sealed class FitCommand() : ModelCommand(
    "fit",
    "Fit a model: its parameters with standard errors, and the models compared.",
    "fit --graph town/roads.csv --data town/speeds.csv --density matern --out model.json",
    outDescription: "Save the model here, as JSON for --model.")
{
    public override void Execute(ParseResult line, Session session)
    {
        var job = Begin(line, session);
        var report = job.Given is { } given
            ? ModelReport.Of(given, job.Saved!, job.Inputs.Data!.Readings, session.Cancellation)
            : ModelReport.Of(job.Fit());
        session.Status(null);
        if (job.Destination.IsFile)
            job.Destination.Write(writer => ModelFile.Write(writer, report.Field));
        if (Output.WantsJson(line))
            JsonOutput.Write(session.Output, session, report.AddTo);
        else
            report.Write(session.Output);
    }
}
