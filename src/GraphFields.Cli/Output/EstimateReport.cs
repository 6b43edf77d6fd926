using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The JSON of <c>fill</c> and <c>forecast</c>, whose estimates have the columns of their CSV.</summary>
internal static class EstimateReport
{
    public static void AddFilled(
        JsonOutput json, TemporalField<string> field, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions) =>
        Add(json, field, predictions.Select((atVertices, row) => new Row(data.Times?[row], data.Observed(row), atVertices)));

    public static void AddForecast(
        JsonOutput json, TemporalField<string> field, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions) =>
        Add(json, field, predictions.Select(
            (ahead, step) => new Row(series.TimeAt(series.Readings.RowCount + step), null, ahead)));

    private static void Add(JsonOutput json, TemporalField<string> field, IEnumerable<Row> rows)
    {
        json.Text("model", TemporalReport.Describe(field));
        json.Objects("estimates", rows.SelectMany(row => field.Graph.Vertices.Select((node, at) => (row, node, at))), cell =>
        {
            var prediction = cell.row.Predictions[cell.at];
            json.Text("node", cell.node);
            if (cell.row.Time is { } time)
                json.Text("time", time);
            json.Number("observed", cell.row.Observed?[cell.at]);
            json.Number("mean", prediction.Mean);
            json.Number("sd", prediction.StandardDeviation);
            json.Number("lower", prediction.Lower);
            json.Number("upper", prediction.Upper);
            json.Number("field_sd", prediction.FieldStandardDeviation);
        });
    }

    private sealed record Row(string? Time, double[]? Observed, IReadOnlyList<Prediction> Predictions);
}
