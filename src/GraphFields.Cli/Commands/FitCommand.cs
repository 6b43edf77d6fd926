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
        var job = Begin(line, session, line.GetValue(wantsCheck)
            ? new(TimeNeed.IfSeries, wantsCheck.Name, "Score a temporal model with evaluate.")
            : new(TimeNeed.IfSeries));
        var field = job.FieldForEitherTable();
        var readings = job.Inputs.Data!.Readings;
        var check = line.GetValue(wantsCheck) ? Check(job, field.Independent!) : null;
        if (field.Independent is not { } alone)
            ReportInTime(line, job, field);
        else if (field.IndependentFit is { } fit)
            Report(line, job, ModelReport.Of(fit), check);
        else
            Report(line, job, ModelReport.Of(alone, job.Saved, job.RasterFit, readings, session.Cancellation), check);
        var page = JobReport.Of(job, "The fitted model");
        page?.Estimate(field);
        page?.Write(field, check: check);
    }

    private void ReportInTime(ParseResult line, Job job, TemporalField<string> field)
    {
        var (session, readings) = (job.Session, job.Table.Readings);
        session.Status(null);
        if (job.Destination.IsFile)
            job.Destination.Write(writer => ModelFile.Write(writer, field));
        if (Output.WantsJson(line))
            JsonOutput.Write(session.Output, session, json => TemporalReport.AddTo(json, field, readings));
        else
            TemporalReport.Write(session.Output, field, readings, job.Timeline);
    }

    private void Report(ParseResult line, Job job, ModelReport report, FitCheck? check)
    {
        var session = job.Session;
        session.Status(null);
        if (job.Destination.IsFile)
            job.Destination.Write(writer => ModelFile.Write(writer, report.Field));
        if (Output.WantsJson(line))
        {
            JsonOutput.Write(session.Output, session, json =>
            {
                report.AddTo(json);
                if (check is not null)
                    CheckReport.AddTo(json, check);
            });
            return;
        }

        report.Write(session.Output);
        if (check is not null)
            CheckReport.Write(session.Output, check);
    }

    private static FitCheck Check(Job job, GraphField<string> field)
    {
        job.Session.Status("Checking the model against simulated readings");
        return field.Check(job.Inputs.Data!.Readings, cancellation: job.Session.Cancellation);
    }
}
