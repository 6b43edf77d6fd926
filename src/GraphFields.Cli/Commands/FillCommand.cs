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
        Output.Formats = [".asc", ".geojson"];
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        Output.RefuseJsonWith(line, wide);
        Output.RefuseGeoJsonWith(line, wide);
        Output.RefuseGridAsJson(line);
        var job = Begin(line, session, new(TimeNeed.IfSeries));
        var map = GeoJsonOutput.Prepare(job, job.Table.Readings.RowCount);
        var field = job.FieldForEitherTable();
        var report = JobReport.Of(job, "Estimates and their uncertainty");
        Write(line, job, field, map, field.Independent is { } alone
            ? FillEachRow(line, job, alone, report)
            : FillInTime(job, field, report));
        if (field.Independent is not null && line.GetValue(wide))
            report?.Estimate(field);
        report?.Write(field);
    }

    private Filled FillEachRow(ParseResult line, Job job, GraphField<string> alone, JobReport? report)
    {
        var data = job.Inputs.Data!;
        var predictions = Enumerable.Range(0, data.Readings.RowCount)
            .Select(row => job.Posterior(alone, row).Predictions(job.Session.Cancellation));
        if (data.Readings.RowCount == 1 && !line.GetValue(wide))
        {
            job.Session.Status("Estimating");
            predictions = [.. predictions];
        }

        return new(data, report?.Record(data, predictions) ?? predictions, MeansOfEachRow(job, alone));
    }

    private static Filled FillInTime(Job job, TemporalField<string> field, JobReport? report)
    {
        job.Session.Status("Estimating");
        var estimate = field.Fill(job.Table.Readings, job.Timeline, job.Session.Cancellation);
        job.Session.Warn(estimate.Warnings);
        report?.Show(estimate);
        return new(
            job.Table, Enumerable.Range(0, estimate.RowCount).Select(estimate.Predictions),
            (row, vertex) => estimate.Predict(row, field.Graph.Vertices[vertex]).Mean);
    }

    private void Write(ParseResult line, Job job, TemporalField<string> field, GeoJsonMap? map, Filled filled)
    {
        var (data, predictions, mean) = filled;
        if (job.Destination.Extension == ".asc")
        {
            RasterOutput.Write(job.Inputs, job.Destination, predictions, keepsReadings: line.GetValue(wide));
            return;
        }

        job.Destination.Write(writer =>
        {
            if (map is not null)
                map.WriteEstimates(writer, data, predictions);
            else if (line.GetValue(wide))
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

    /// <summary>
    /// A table's estimates, which are made as they are asked for: row by row, or as the mean at a row and vertex.
    /// </summary>
    private sealed record Filled(DataFile Data, IEnumerable<IReadOnlyList<Prediction>> Predictions, Func<int, int, double> Mean);
}
