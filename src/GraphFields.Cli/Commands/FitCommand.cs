using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Fits a model and reports on it; given a saved one, reports its likelihood on the readings.</summary>
internal sealed class FitCommand : ModelCommand
{
    private readonly Option<bool> wantsCheck;

    public FitCommand()
        : base("fit", "Fit a model: its parameters with standard errors, and the models compared.",
            "fit --graph town/roads.csv --data town/speeds.csv --density matern --out model.json",
            outDescription: "Save the model here, as JSON for --model.")
    {
        wantsCheck = this.Switch("--check", "Test the model: the periodogram of its residuals, beside what it expects.");
        Output.SavesModel = true;
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        bool checks = line.GetValue(wantsCheck);
        var job = Begin(line, session, TimeUse.IfSeries, checks ? new(wantsCheck.Name, "Score a temporal model with evaluate.") : null);
        var model = job.Model();
        var rows = job.RowsFor(model);
        session.Status(checks ? "Checking the model against simulated readings" : null);
        var check = checks ? model.Check(rows.Data, cancellation: session.Cancellation) : null;

        session.Status(null);
        if (job.Destination.IsFile)
            job.Destination.Write(writer => ModelFile.Write(writer, model));
        var report = ModelReport.Of(model);
        if (Output.WantsJson(line))
        {
            JsonOutput.Write(session.Output, session, json =>
            {
                report.AddTo(json, rows.Data, session.Cancellation);
                if (check is not null)
                    CheckReport.AddTo(json, check);
            });
        }
        else
        {
            report.Write(session.Output, rows.Data, session.Cancellation);
            if (check is not null)
                CheckReport.Write(session.Output, check);
        }

        var page = JobReport.Of(job, "The fitted model");
        page?.Estimate(rows.Table, model.Given(rows.Data));
        page?.Write(model, rows.Data, check: check);
    }
}
