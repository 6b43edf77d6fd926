using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Fits a model and reports on it; given a saved one, reports its likelihood on the readings.</summary>
internal sealed class FitCommand : ModelCommand
{
    private readonly Option<bool> wantsCheck, wantsPlan;

    public FitCommand()
        : base("fit", "Fit a model: its parameters with standard errors, and the models compared.",
            "fit --graph town/roads.csv --data town/speeds.csv --density matern --out model.json",
            outDescription: "Save the model here, as JSON for --model.")
    {
        wantsCheck = this.Switch("--check", "Test the model: the periodogram of its residuals, beside what it expects.");
        wantsPlan = this.Switch("--plan", "Say how the fit would be done, and fit nothing.");
        Output.SavesModel = true;
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        bool checks = line.GetValue(wantsCheck);
        RowsOnly? limit = checks ? new(wantsCheck.Name, "Score a temporal model with evaluate.") : null;
        var job = Begin(line, session, TimeUse.IfSeries, limit);
        if (line.GetValue(wantsPlan))
        {
            WritePlan(job, Output.WantsJson(line));
            return;
        }

        var model = job.Model();
        var rows = job.RowsFor(model);
        var kept = model.Screen(rows.Data).Kept;
        session.Status(checks ? "Checking the model against simulated readings" : null);
        var check = checks ? model.Check(kept, cancellation: session.Cancellation) : null;
        if (checks && check is null)
        {
            session.Warn(["The check needs Gaussian readings with one noise, or a power of them, so it was skipped. "
                + "Score this model with evaluate, or give --family gaussian."]);
        }

        session.Status(null);
        if (job.Destination.IsFile)
            job.Destination.Write(writer => ModelFile.Write(writer, model));
        var report = ModelReport.Of(model);
        if (Output.WantsJson(line))
        {
            JsonOutput.Write(session.Output, session, json =>
            {
                report.AddTo(json, kept, session.Cancellation);
                if (check is not null)
                    CheckReport.AddTo(json, check);
            });
        }
        else
        {
            report.Write(session.Output, kept, session.Cancellation);
            if (check is not null)
                CheckReport.Write(session.Output, check);
        }

        var page = JobReport.Of(job, "The fitted model");
        page?.Estimate(rows.Table, model.Given(rows.Data));
        page?.Write(model, rows.Data, check: check);
    }

    private static void WritePlan(Job job, bool asJson)
    {
        if (job.Given is not null)
            throw new UsageException("--plan says how a model would be fitted, and --model needs no fit. Leave one out.");
        if (job.Destination.IsFile)
            throw new UsageException("--plan fits nothing, so there is no model for --out. Leave one out.");
        var plan = job.Rows.Data.Plan(job.Options, job.Session.Cancellation);
        job.Session.Status(null);
        if (!asJson)
        {
            job.Session.Output.Write($"{plan}\n");
            return;
        }

        JsonOutput.Write(job.Session.Output, job.Session, json =>
        {
            json.Text("estimator", plan.Estimator.ToString().ToLowerInvariant());
            json.Text("likelihood", plan.Likelihood?.ToString().ToLowerInvariant());
            json.Text("engine", plan.Engine?.ToString().ToLowerInvariant());
            json.Text("search", plan.Search);
        });
    }
}
