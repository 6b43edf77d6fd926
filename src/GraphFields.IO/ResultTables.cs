using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Writes results as CSV, the same way in every locale.</summary>
public static class ResultTables
{
    /// <summary>
    /// Writes <c>node[,time],observed,mean,sd,lower,upper,field_sd</c> for every vertex and row. Repeated readings show as their
    /// mean, and estimates have 12 significant digits.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="data">The table that was read.</param>
    /// <param name="predictions">For each of its rows, a prediction at every vertex. They are taken one row at a time.</param>
    public static void WriteEstimates(TextWriter output, DataFile data, IEnumerable<IReadOnlyList<Prediction>> predictions)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(predictions);
        var cells = new CellWriter(output);
        cells.Texts(data.Times is null ? ["node"] : ["node", "time"]);
        cells.Texts("observed", "mean", "sd", "lower", "upper", "field_sd");
        cells.EndRow();
        foreach (var (row, atVertices) in predictions.Index())
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(atVertices.Count, data.Graph.VertexCount, nameof(predictions));
            double[] observed = data.Observed(row);
            for (int vertex = 0; vertex < observed.Length; vertex++)
            {
                cells.Id(data.Graph.Index, vertex);
                if (data.Times is not null)
                    cells.Text(data.Times[row]);
                cells.Exact(observed[vertex]);
                WritePrediction(cells, atVertices[vertex]);
            }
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
        covariates ??= Covariates.None;
        covariates.RequireGraph(graph.VertexCount);
        double[][] columns = [.. covariates.Names.Select(covariates.Column)];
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
                foreach (double[] column in columns)
                    cells.Exact(column[vertex]);
                cells.EndRow();
            }
        }

        cells.Flush();
    }

    private static void WritePrediction(CellWriter cells, Prediction prediction)
    {
        cells.Rounded(prediction.Mean);
        cells.Rounded(prediction.StandardDeviation);
        cells.Rounded(prediction.Lower);
        cells.Rounded(prediction.Upper);
        cells.Rounded(prediction.FieldStandardDeviation);
        cells.EndRow();
    }
}
