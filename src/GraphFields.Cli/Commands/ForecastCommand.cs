using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Estimates every vertex in the rows that follow the table.</summary>
internal sealed class ForecastCommand : ModelCommand
{
    private readonly Option<string> steps;
    private readonly Option<bool> wide;
    private readonly ColumnFlags extra;

    public ForecastCommand()
        : base("forecast", "Fit a model, then estimate the next steps at every node, with uncertainty.",
            "forecast --graph town/roads.csv --data town/traffic.csv --steps 4 --out next.csv")
    {
        steps = this.Text("--steps", "H", "How many rows to forecast.", required: true);
        wide = this.Switch("--wide", "Write only the means, with a row for each step and a column for each node.");
        extra = new(this);
        Output.Formats = [".geojson"];
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        int count = line.Whole(steps, least: 1)!.Value;
        Output.RefuseJsonWith(line, wide);
        Output.RefuseGeoJsonWith(line, wide);
        extra.RefuseWith(line, wide);
        var columns = extra.Columns(line);
        var job = Begin(line, session, TimeUse.Required);
        var series = job.Rows.Table;
        session.Warn(series.Warnings);
        RequireLabel(series, count);
        var map = GeoJsonOutput.Prepare(job, count, columns);

        var model = job.Model();
        var known = model.Given(job.Rows.Data);
        var predictions = job.Predictions(known, known.RowCount, count);
        job.Destination.Write(writer =>
        {
            if (map is not null)
                map.WriteForecast(writer, series, predictions);
            else if (line.GetValue(wide))
                ResultTables.WriteWideForecast(writer, series, predictions);
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => EstimateReport.AddForecast(json, model, series, predictions, columns));
            else
                ResultTables.WriteForecast(writer, series, predictions, columns);
        });
        var report = JobReport.Of(job, $"A forecast, {PlainText.Count(count, "step")} ahead");
        report?.ShowForecast(known, count);
        report?.Write(model, known.Data, count);
    }

    /// <summary>Refuses steps whose times cannot be written.</summary>
    public static void RequireLabel(DataFile series, int count)
    {
        try
        {
            series.TimeAt(checked(series.Readings.RowCount + count - 1));
        }
        catch (Exception failure) when (failure is OverflowException or ArgumentOutOfRangeException)
        {
            throw new GraphFieldsException(
                $"{PlainText.Count(count, "step")} lead beyond the last time that can be written. Use fewer --steps.", failure);
        }
    }
}
