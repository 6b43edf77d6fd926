using System.CommandLine;
using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Cli;

/// <summary>Estimates every vertex and every gap.</summary>
internal sealed class FillCommand : ModelCommand
{
    public const string Usage = "fill --graph town/roads.csv --data town/speeds.csv --out filled.csv";

    private readonly Option<bool> wide;

    public FillCommand()
        : base("fill", "Fit a model, then estimate every node and every gap, with uncertainty.", Usage)
    {
        wide = this.Switch("--wide", "Write the input's own layout with its gaps filled.");
        Output.Formats = [".asc"];
    }

    public override void Execute(ParseResult line, Session session)
    {
        Output.RefuseJsonWith(line, wide);
        var job = Begin(line, session, new(TimeNeed.IfSeries));
        var field = job.FieldForEitherTable();
        if (field.Independent is { } alone)
            FillEachRow(line, job, field, alone);
        else
            FillInTime(line, job, field);
    }

    private void FillEachRow(ParseResult line, Job job, TemporalField<string> field, GraphField<string> alone)
    {
        var data = job.Inputs.Data!;
        var predictions = Enumerable.Range(0, data.Readings.RowCount)
            .Select(row => job.Posterior(alone, row).Predictions(job.Session.Cancellation));
        if (data.Readings.RowCount == 1 && !line.GetValue(wide))
        {
            job.Session.Status("Estimating");
            predictions = [.. predictions];
        }

        Write(line, job, field, data, predictions, MeansOfEachRow(job, alone));
    }

    private void FillInTime(ParseResult line, Job job, TemporalField<string> field)
    {
        job.Session.Status("Estimating");
        var estimate = field.Fill(job.Table.Readings, job.Timeline, job.Session.Cancellation);
        job.Session.Warn(estimate.Warnings);
        Write(
            line, job, field, job.Table, Enumerable.Range(0, estimate.RowCount).Select(estimate.Predictions),
            (row, vertex) => estimate.Predict(row, field.Graph.Vertices[vertex]).Mean);
    }

    private void Write(
        ParseResult line, Job job, TemporalField<string> field, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions,
        Func<int, int, double> mean)
    {
        if (job.Destination.Extension == ".asc")
        {
            RasterOutput.Write(job.Inputs, job.Destination, predictions);
            return;
        }

        job.Destination.Write(writer =>
        {
            if (line.GetValue(wide))
                data.WriteFilled(writer, mean, job.Session.Cancellation);
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, job.Session, json => EstimateReport.AddFilled(json, field, data, predictions));
            else
                ResultTables.WriteEstimates(writer, data, predictions);
        });
    }

    private static Func<int, int, double> MeansOfEachRow(Job job, GraphField<string> field)
    {
        var data = job.Inputs.Data!;
        Dictionary<int, Vector<double>> means = [];
        double Estimate(int row, int vertex)
        {
            if (!means.TryGetValue(row, out var atVertices))
            {
                // Only a long table comes back to a row.
                if (data.Format != "long")
                    means.Clear();
                atVertices = means[row] = job.Posterior(field, row).Means();
            }

            return atVertices[vertex];
        }

        return Estimate;
    }
}
