using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Hides readings, predicts them, and scores the model beside simple baselines.</summary>
internal sealed class EvaluateCommand : ModelCommand
{
    private static readonly OrderedDictionary<string, HoldOutKind> Kinds = new()
    {
        ["loo"] = HoldOutKind.LeaveOneOut,
        ["sensors"] = HoldOutKind.Sensors,
        ["points"] = HoldOutKind.Points,
        ["blocks"] = HoldOutKind.Blocks,
        ["future"] = HoldOutKind.Future,
    };

    private readonly Option<string> holdOut, folds, seed, steps;

    public EvaluateCommand()
        : base("evaluate", "Hide readings, predict them, and score the model beside simple baselines.",
            "evaluate --graph town/roads.csv --data town/speeds.csv --holdout sensors")
    {
        holdOut = this.Text(
            "--holdout", string.Join('|', Kinds.Keys),
            "What to hide: each reading in turn, whole sensors, single readings, outages or holes, or the last 20% of the rows. "
            + "The default is points for a series in time, blocks for a raster, and otherwise loo.");
        folds = this.Text("--folds", "K", "The number of folds of sensors; 5 by default.");
        seed = this.Text("--seed", "S", "Fixes what is hidden; 0 by default.");
        steps = this.Text("--steps", "H", "For future: steps 1 to H are pooled; 1 by default.");
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        var plan = Plan(line);
        var job = plan.HoldOut switch
        {
            HoldOutKind.LeaveOneOut => Begin(line, session, TimeUse.IfSeries, new("--holdout loo", "Use --holdout points.")),
            HoldOutKind.Automatic or HoldOutKind.Sensors => Begin(line, session, TimeUse.IfSeries),
            _ => Begin(line, session, TimeUse.Preferred),
        };
        plan = plan.For(job.Rows.Data, job.Options);

        // Leaving one out needs the one model of all the readings, which is then worth showing.
        bool fitsOnce = plan.HoldOut == HoldOutKind.LeaveOneOut;
        if (fitsOnce)
            job = job with { Arranged = job.Inputs.Data!.Arrange(use: TimeUse.IfAsked) };
        session.Warn(job.Rows.Table.Warnings);
        var model = fitsOnce ? job.Model() : job.Given;
        if (!fitsOnce)
        {
            session.Say(model is null
                ? "model: chosen and fitted without the hidden readings"
                : "The saved model is not refitted. If it was fitted to these readings, the scores flatter it.");
        }

        session.Status("Hiding readings");
        var evaluation = model?.Evaluate(job.Rows.Data, plan, session.Cancellation)
            ?? job.Rows.Data.Evaluate(plan, job.Options, job, session.Cancellation);
        session.Warn(evaluation.Warnings);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
            {
                JsonOutput.Write(writer, session, json =>
                {
                    json.Text("holdout", Kinds.First(kind => kind.Value == plan.HoldOut).Key);
                    if (plan.HoldOut == HoldOutKind.Future)
                        json.Number("steps", plan.Steps);
                    ScoreReport.AddTo(json, evaluation.Model, evaluation.Baselines);
                });
                return;
            }

            writer.WriteLine(evaluation.Description + ":");
            ScoreReport.Write(writer, evaluation.Model, evaluation.Baselines);
        });
        JobReport.Of(job, "Predictions of hidden readings")?.Write(evaluation, model);
    }

    private EvaluationPlan Plan(ParseResult line)
    {
        var plan = new EvaluationPlan(line.Choice(holdOut) is { } name ? Kinds[name] : HoldOutKind.Automatic);
        plan = plan with
        {
            Folds = line.Whole(folds, least: 2) ?? plan.Folds,
            Seed = line.Whole(seed, least: 0) ?? plan.Seed,
            Steps = line.Whole(steps, least: 1) ?? plan.Steps,
        };
        if (plan.HoldOut != HoldOutKind.Sensors && line.Has(folds))
            throw new UsageException("--folds goes with --holdout sensors.");
        if (plan.HoldOut != HoldOutKind.Future && line.Has(steps))
            throw new UsageException("--steps goes with --holdout future.");
        return plan;
    }
}
