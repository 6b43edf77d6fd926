using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Estimates every vertex and every gap.</summary>
internal sealed class FillCommand : ModelCommand
{
    public const string Usage = "fill --graph town/roads.csv --data town/speeds.csv --out filled.csv";

    private readonly Option<bool> wide;
    private readonly ColumnFlags extra;

    public FillCommand()
        : base("fill", "Fit a model, then estimate every node and every gap, with uncertainty.", Usage)
    {
        wide = this.Switch("--wide", "Write the input's own layout with its gaps filled.");
        extra = new(this);
        Output.Formats = [".asc", ".geojson"];
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        Output.RefuseJsonWith(line, wide);
        Output.RefuseGeoJsonWith(line, wide);
        Output.RefuseGridAsJson(line);
        extra.RefuseWith(line, wide);
        var columns = extra.Columns(line);
        var job = Begin(line, session, TimeUse.IfSeries);
        var grids = RasterOutput.For(job, columns);
        var map = GeoJsonOutput.Prepare(job, job.Rows.Table.Readings.RowCount, columns);

        var model = job.Model();
        var rows = job.RowsFor(model);
        var known = model.Given(rows.Data);
        var report = JobReport.Of(job, "Estimates and their uncertainty");
        var predictions = job.Predictions(known, 0, known.RowCount);
        predictions = report?.Record(rows.Table, predictions) ?? predictions;

        if (grids is not null)
        {
            grids.Write(predictions.Single(), line.GetValue(wide) ? Kept(rows.Table, known) : null);
        }
        else if (line.GetValue(wide))
        {
            job.Destination.Write(writer => rows.Table.WriteMeans(writer, known, session.Cancellation));
            report?.Estimate(rows.Table, known);
        }
        else
        {
            job.Destination.Write(writer =>
            {
                if (map is not null)
                    map.WriteEstimates(writer, rows.Table, predictions);
                else if (Output.WantsJson(line))
                    JsonOutput.Write(
                        writer, session, json => EstimateReport.AddFilled(json, model, rows.Table, predictions, columns));
                else
                    ResultTables.WriteEstimates(writer, rows.Table, predictions, columns);
            });
        }

        report?.Write(model, rows.Data);
    }

    /// <summary>A grid's readings, with gaps where they were set aside.</summary>
    private static double[] Kept(DataFile table, Posterior<string> known)
    {
        double[] kept = table.Observed(0);
        foreach (var reading in known.Screened.SetAside)
            kept[table.Graph.IndexOf(reading.Vertex)] = double.NaN;
        return kept;
    }
}
