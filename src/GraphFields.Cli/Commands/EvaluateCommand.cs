using System.CommandLine;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Hides readings, predicts them, and scores the model beside simple baselines.</summary>
internal sealed class EvaluateCommand : ModelCommand
{
    private readonly Option<string> holdOut, folds, seed, steps;

    public EvaluateCommand()
        : base("evaluate", "Hide readings, predict them, and score the model beside simple baselines.",
            "evaluate --graph town/roads.csv --data town/speeds.csv --holdout sensors")
    {
        holdOut = this.Text(
            "--holdout", "loo|sensors|points|blocks|future",
            "What to hide: each reading in turn, whole sensors, single readings, outages or holes, or the last 20% of the rows. "
            + "The default is points for a series in time, blocks for a raster, and otherwise loo.");
        folds = this.Text("--folds", "K", "The number of folds of sensors; 5 by default.");
        seed = this.Text("--seed", "S", "Fixes what is hidden; 0 by default.");
        steps = this.Text("--steps", "H", "For future: steps 1 to H are pooled; 1 by default.");
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        string? asked = line.Choice(holdOut);
        var (foldCount, split) = (line.Whole(folds, least: 2) ?? 5, line.Whole(seed, least: 0) ?? 0);
        int stepCount = line.Whole(steps, least: 1) ?? 1;
        if (asked != "sensors" && line.Has(folds))
            throw new UsageException("--folds goes with --holdout sensors.");
        if (asked != "future" && line.Has(steps))
            throw new UsageException("--steps goes with --holdout future.");
        var job = Begin(line, session, asked switch
        {
            "loo" => new(TimeNeed.IfClocked, "--holdout loo", "Use --holdout points."),
            null or "sensors" => new(TimeNeed.IfClocked),
            _ => new(TimeNeed.Preferred),
        });
        session.Warn(job.Table.Warnings);
        bool isRaster = job.Table.Raster is not null;
        if ((asked == "future" || (asked == "blocks" && !isRaster)) && job.Table.Readings.RowCount == 1)
        {
            throw new GraphFieldsException(
                $"--holdout {asked} needs rows through time, and the table has one. Use --holdout loo.");
        }

        string kind = asked ?? (isRaster ? "blocks" : job.Series is null ? "loo" : "points");
        var field = kind == "loo" ? job.Field() : job.Given;
        var evaluation = kind switch
        {
            "loo" => LeaveOneOut(job, field!.Independent!),
            not "future" when isRaster => OnRaster(job, kind, foldCount, split),
            "sensors" when job.Series is null => LeaveSensorsOut(job, foldCount, split),
            _ => InTime(job, new(Enum.Parse<SeriesHoldOut>(kind, ignoreCase: true))
            {
                Steps = stepCount,
                Folds = foldCount,
                Seed = split,
            }),
        };
        session.Warn(evaluation.Warnings);
        string heading = Heading(kind, evaluation.Model.Count, stepCount, isRaster);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
            {
                JsonOutput.Write(writer, session, json =>
                {
                    json.Text("holdout", kind);
                    if (kind == "future")
                        json.Number("steps", stepCount);
                    ScoreReport.AddTo(json, evaluation.Model, evaluation.Baselines);
                });
                return;
            }

            writer.WriteLine(heading + ":");
            ScoreReport.Write(writer, evaluation.Model, evaluation.Baselines);
        });
        JobReport.Of(job, "Predictions of hidden readings")?.Write(
            kind == "loo" ? job.Inputs.Data! : job.Table, evaluation, heading + ".", field);
    }

    private static string Heading(string kind, long count, int steps, bool isRaster) => kind switch
    {
        "loo" => $"{Count(count, "reading")} predicted, each from all the others",
        "sensors" => $"{Count(count, "reading")} predicted, with their sensors hidden",
        "points" => $"{Count(count, "reading")} predicted, hidden at random",
        "blocks" => $"{Count(count, "reading")} predicted, hidden in {(isRaster ? "holes" : "outages")}",
        _ => $"{Count(count, "forecast")} of the last 20% of the rows, {(steps > 1 ? "1 to " : "")}{Count(steps, "step")} ahead",
    };

    private static void Announce(Job job)
    {
        job.Session.Say(job.Given is null
            ? "model: chosen and fitted without the hidden readings"
            : "The saved model is not refitted. If it was fitted to these readings, the scores flatter it.");
        job.Session.Status("Hiding readings");
    }

    // Every cell is a sensor, so hiding points and hiding sensors are the same.
    private static Evaluation OnRaster(Job job, string kind, int folds, int seed)
    {
        Announce(job);
        var (lattice, readings, cancellation) = (job.Inputs.Graph, job.Table.Readings, job.Session.Cancellation);
        return kind == "blocks"
            ? lattice.LeaveHolesOut(readings, job.RasterFieldFrom, seed, cancellation)
            : lattice.LeaveCellsOut(readings, job.RasterFieldFrom, folds, seed, cancellation);
    }

    private static Evaluation InTime(Job job, SeriesTrial trial)
    {
        Announce(job);
        var (readings, cancellation) = (job.Table.Readings, job.Session.Cancellation);
        return job.Given?.Evaluate(readings, job.Timeline, trial, cancellation)
            ?? job.Inputs.Graph.Evaluate(readings, job.Timeline, trial, job.Options, job, cancellation);
    }

    private static Evaluation LeaveOneOut(Job job, GraphField<string> field)
    {
        job.Session.Status("Leaving out each reading");
        return field.LeaveOneOut(job.Inputs.Data!.Readings, job.Session.Cancellation);
    }

    private static Evaluation LeaveSensorsOut(Job job, int folds, int seed)
    {
        if (job.Given is null)
            job.Session.Say("model: chosen and fitted afresh for each fold");
        job.Session.Status("Hiding sensors");
        var (readings, cancellation) = (job.Inputs.Data!.Readings, job.Session.Cancellation);
        return job.Given?.Independent!.LeaveSensorsOut(readings, folds, seed, cancellation)
            ?? job.Inputs.Graph.LeaveSensorsOut(readings, job.Options.Field, folds, seed, job, cancellation);
    }
}
