using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The JSON of <c>fill</c> and <c>forecast</c>, whose estimates have the columns of their CSV.</summary>
internal static class EstimateReport
{
    public static void AddFilled(
        JsonOutput json, Model<string> model, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions,
        EstimateColumns columns) =>
        Add(
            json, model, columns,
            predictions.Select((atVertices, row) => new Row(data.Times?[row], data.Observed(row), atVertices)));

    public static void AddForecast(
        JsonOutput json, Model<string> model, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions,
        EstimateColumns columns) =>
        Add(json, model, columns, predictions.Select(
            (ahead, step) => new Row(series.TimeAt(series.Readings.RowCount + step), null, ahead)));

    private static void Add(JsonOutput json, Model<string> model, EstimateColumns columns, IEnumerable<Row> rows)
    {
        json.Text("model", ModelReport.Of(model).Specification);
        json.Objects("estimates", rows.SelectMany(row => model.Graph.Vertices.Select((node, at) => (row, node, at))), cell =>
        {
            json.Text("node", cell.node);
            if (cell.row.Time is { } time)
                json.Text("time", time);
            json.Number("observed", cell.row.Observed?[cell.at]);
            for (int column = 0; column < columns.Names.Count; column++)
                json.Number(columns.Names[column], columns.Value(column, cell.row.Predictions[cell.at]));
        });
    }

    private sealed record Row(string? Time, double[]? Observed, IReadOnlyList<Prediction> Predictions);
}
