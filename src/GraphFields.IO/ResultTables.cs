using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Writes results as CSV, the same way in every locale.</summary>
public static partial class ResultTables
{
    /// <summary>
    /// Writes <c>node[,time],observed,mean,sd,lower,upper,field_sd</c> for every vertex and row. Repeated readings show as their
    /// mean, and estimates have 12 significant digits.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="data">The table that was read.</param>
    /// <param name="predictions">For each of its rows, a prediction at every vertex. They are taken one row at a time.</param>
    public static void WriteEstimates(TextWriter output, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions) =>
        WriteEstimates(output, data, predictions, EstimateColumns.Standard);

    /// <summary>Writes <c>node[,time],observed</c> and then the given columns, for every vertex and row.</summary>
    public static void WriteEstimates(
        TextWriter output, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions, EstimateColumns columns)
    {
        ArgumentNullException.ThrowIfNull(data);
        WritePredictions(
            output, data.Graph, data.Times is { } times ? row => times[row] : null, data.Observed, predictions, columns);
    }

    /// <summary>Writes the same columns for the rows that follow a series, none observed.</summary>
    /// <param name="output">Where to write.</param>
    /// <param name="series">The result of <see cref="DataFile.InTime"/>, whose spelling the times take.</param>
    /// <param name="predictions">For each step, a prediction at every vertex. They are taken one step at a time.</param>
    public static void WriteForecast(TextWriter output, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions) =>
        WriteForecast(output, series, predictions, EstimateColumns.Standard);

    /// <summary>Writes <c>node,time,observed</c> and then the given columns, for the rows that follow a series.</summary>
    public static void WriteForecast(
        TextWriter output, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions, EstimateColumns columns)
    {
        ArgumentNullException.ThrowIfNull(series);
        double[] none = [.. Enumerable.Repeat(double.NaN, series.Graph.VertexCount)];
        WritePredictions(
            output, series.Graph, step => series.TimeAt(series.Readings.RowCount + step), _ => none, predictions, columns);
    }

    /// <summary>Writes a forecast's means as a wide table: <c>time</c>, then a column for each vertex.</summary>
    /// <inheritdoc cref="WriteForecast(TextWriter, DataFile, IEnumerable{IReadOnlyList{Prediction}})"/>
    public static void WriteWideForecast(TextWriter output, DataFile series, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(predictions);
        var cells = new CellWriter(output);
        cells.Texts(["time", .. series.Graph.Vertices]);
        cells.EndRow();
        foreach (var (step, atVertices) in predictions.Index())
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(atVertices.Count, series.Graph.VertexCount, nameof(predictions));
            cells.Text(series.TimeAt(series.Readings.RowCount + step));
            foreach (var prediction in atVertices)
                cells.Rounded(prediction.Mean);
            cells.EndRow();
        }

        cells.Flush();
    }

    /// <summary>Writes <c>kind,node,first_time,last_time,observed,expected,score</c>. A snapshot's times are empty.</summary>
    /// <param name="output">Where to write.</param>
    /// <param name="data">The table whose rows the anomalies count.</param>
    /// <param name="anomalies">The anomalies, in the order in which they are written.</param>
    public static void WriteAnomalies(TextWriter output, DataFile data, IEnumerable<Anomaly<string>> anomalies)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(anomalies);
        var cells = new CellWriter(output);
        cells.Texts("kind", "node", "first_time", "last_time", "observed", "expected", "score");
        cells.EndRow();
        foreach (var anomaly in anomalies)
        {
            cells.Texts(anomaly.Kind.ToString().ToLowerInvariant(), anomaly.Vertex);
            cells.Texts(data.Times?[anomaly.FirstRow] ?? "", data.Times?[anomaly.LastRow] ?? "");
            cells.Exact(anomaly.Observed);
            cells.Rounded(anomaly.Expected);
            cells.Rounded(anomaly.Score);
            cells.EndRow();
        }

        cells.Flush();
    }

    /// <summary>
    /// Writes draws as a table that <see cref="DataFile"/> reads back exactly: <c>node,value</c>, or <c>time,node,value</c>.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="graph">The graph.</param>
    /// <param name="rows">The draws, each with a value for every vertex; NaN is a gap. They are taken one at a time.</param>
    /// <param name="times">A label for each draw; null for a single one.</param>
    /// <param name="covariates">Further columns.</param>
    public static void WriteValues(
        TextWriter output, FieldGraph<string> graph, IEnumerable<Vector<double>> rows,
        Func<int, string>? times = null, Covariates? covariates = null)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(rows);
        covariates = (covariates ?? Covariates.None).On(graph);
        (double[] Values, IReadOnlyList<string>? Levels)[] columns =
            [.. covariates.Names.Select(name => (covariates.Values(name).ToArray(), covariates.Levels(name)))];
        var cells = new CellWriter(output);
        cells.Texts([.. times is null ? [] : (string[])["time"], "node", "value", .. covariates.Names]);
        cells.EndRow();
        foreach (var (row, values) in rows.Index())
        {
            if (values.Count != graph.VertexCount || (times is null && row > 0))
            {
                throw new ArgumentException(Invariant(
                    $"Each draw needs {graph.VertexCount} values, and several draws need times."), nameof(rows));
            }
            string? time = times?.Invoke(row);
            for (int vertex = 0; vertex < values.Count; vertex++)
            {
                if (time is not null)
                    cells.Text(time);
                cells.Id(graph.Index, vertex);
                cells.Exact(values[vertex]);
                foreach (var (column, levels) in columns)
                {
                    if (levels is null || double.IsNaN(column[vertex]))
                        cells.Exact(column[vertex]);
                    else
                        cells.Text(levels[(int)column[vertex]]);
                }

                cells.EndRow();
            }
        }

        cells.Flush();
    }

    private static void WritePredictions(
        TextWriter output, FieldGraph<string> graph, Func<int, string>? times, Func<int, double[]> readings,
        IEnumerable<IReadOnlyList<Prediction>> predictions, EstimateColumns columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(predictions);
        var cells = new CellWriter(output);
        cells.Texts(times is null ? ["node"] : ["node", "time"]);
        cells.Texts(["observed", .. columns.Names]);
        cells.EndRow();
        foreach (var (row, atVertices) in predictions.Index())
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(atVertices.Count, graph.VertexCount, nameof(predictions));
            var (time, observed) = (times?.Invoke(row), readings(row));
            for (int vertex = 0; vertex < observed.Length; vertex++)
            {
                cells.Id(graph.Index, vertex);
                if (time is not null)
                    cells.Text(time);
                cells.Exact(observed[vertex]);
                var prediction = atVertices[vertex];
                for (int column = 0; column < columns.Names.Count; column++)
                    cells.Rounded(columns.Value(column, prediction));
                cells.EndRow();
            }
        }

        cells.Flush();
    }
}
