using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Estimates every vertex in the rows that follow the table.</summary>
internal sealed class ForecastCommand : ModelCommand
{
    private readonly Option<string> steps;
    private readonly Option<bool> wide;

    public ForecastCommand()
        : base("forecast", "Fit a model, then estimate the next steps at every node, with uncertainty.",
            "forecast --graph town/roads.csv --data town/traffic.csv --steps 4 --out next.csv")
    {
        steps = this.Text("--steps", "H", "How many rows to forecast.", required: true);
        wide = this.Switch("--wide", "Write only the means, with a row for each step and a column for each node.");
        Output.Formats = [".geojson"];
        Output.OfferReport();
    }

    public override void Execute(ParseResult line, Session session)
    {
        int count = line.Whole(steps, least: 1)!.Value;
        Output.RefuseJsonWith(line, wide);
        Output.RefuseGeoJsonWith(line, wide);
        var job = Begin(line, session, new(TimeNeed.Required));
        var series = job.Table;
        session.Warn(series.Warnings);
        int first = series.Readings.RowCount;
        RequireLabel(series, first, count);
        var map = GeoJsonOutput.Prepare(job, count);
        var field = job.Field();
        if (field.Independent is not null)
            session.Warn(["The rows are independent, so the readings say nothing of later ones: every step gets the prior."]);

        session.Status("Forecasting");
        var forecast = field.Forecast(series.Readings, job.Timeline, count, session.Cancellation);
        session.Warn(forecast.Warnings);
        var predictions = Enumerable.Range(0, count).Select(forecast.Predictions);
        job.Destination.Write(writer =>
        {
            if (map is not null)
                map.WriteForecast(writer, series, predictions);
            else if (line.GetValue(wide))
                ResultTables.WriteWideForecast(writer, series, predictions);
            else if (Output.WantsJson(line))
                JsonOutput.Write(writer, session, json => EstimateReport.AddForecast(json, field, series, predictions));
            else
                ResultTables.WriteForecast(writer, series, predictions);
        });
        var report = JobReport.Of(job, $"A forecast, {PlainText.Count(count, "step")} ahead");
        report?.ShowForecast(forecast);
        report?.Write(field, count);
    }

    private static void RequireLabel(DataFile series, int first, int count)
    {
        try
        {
            series.TimeAt(checked(first + count - 1));
        }
        catch (Exception failure) when (failure is OverflowException or ArgumentOutOfRangeException)
        {
            throw new GraphFieldsException(
                $"{PlainText.Count(count, "step")} lead beyond the last time that can be written. Use fewer --steps.", failure);
        }
    }
}
