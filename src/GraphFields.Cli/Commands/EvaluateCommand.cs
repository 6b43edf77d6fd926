using System.CommandLine;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>Hides readings, predicts them, and scores the model beside simple baselines.</summary>
internal sealed class EvaluateCommand : ModelCommand
{
    private readonly Option<string> holdOut, folds, seed;

    public EvaluateCommand()
        : base("evaluate", "Hide readings, predict them, and score the model beside simple baselines.",
            "evaluate --graph town/roads.csv --data town/speeds.csv --holdout sensors")
    {
        holdOut = this.Text(
            "--holdout", "loo|sensors",
                "loo (the default) fits once and leaves out each reading; sensors refits without each fold.");
        folds = this.Text("--folds", "K", "The number of folds of sensors; 5 by default.");
        seed = this.Text("--seed", "S", "Fixes the split into folds; 0 by default.");
        this.Unsupported("--steps");
    }

    public override void Execute(ParseResult line, Session session)
    {
        string kind = line.Choice(holdOut, "points", "blocks", "future") ?? "loo";
        var (foldCount, split) = (line.Whole(folds, least: 2) ?? 5, line.Whole(seed, least: 0) ?? 0);
        if (kind == "loo" && line.Has(folds))
            throw new UsageException("--folds goes with --holdout sensors.");
        var job = Begin(line, session);
        var evaluation = kind == "loo" ? LeaveOneOut(job) : LeaveSensorsOut(job, foldCount, split);
        session.Warn(evaluation.Warnings);
        job.Destination.Write(writer =>
        {
            if (Output.WantsJson(line))
            {
                JsonOutput.Write(writer, session, json =>
                {
                    json.Text("holdout", kind);
                    ScoreReport.AddTo(json, evaluation.Model, evaluation.Baselines);
                });
                return;
            }

            writer.WriteLine(
                $"{Count(evaluation.Model.Count, "reading")} predicted, "
                + $"{(kind == "loo" ? "each from all the others" : "with their sensors hidden")}:");
            ScoreReport.Write(writer, evaluation.Model, evaluation.Baselines);
        });
    }

    private static Evaluation LeaveOneOut(Job job)
    {
        var field = job.Field();
        job.Session.Status("Leaving out each reading");
        return field.LeaveOneOut(job.Inputs.Data!.Readings, job.Session.Cancellation);
    }

    private static Evaluation LeaveSensorsOut(Job job, int folds, int seed)
    {
        if (job.Given is null)
            job.Session.Say("model: chosen and fitted afresh for each fold");
        job.Session.Status("Hiding sensors");
        var (readings, cancellation) = (job.Inputs.Data!.Readings, job.Session.Cancellation);
        return job.Given?.LeaveSensorsOut(readings, folds, seed, cancellation)
            ?? job.Inputs.Graph.LeaveSensorsOut(readings, job.Options, folds, seed, job, cancellation);
    }
}
