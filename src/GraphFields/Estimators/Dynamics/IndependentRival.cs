namespace GraphFields;

/// <summary>Sets independent rows against the temporal models, without the cost of their own search.</summary>
internal static class IndependentRival
{
    private const int FittedReadings = 3000, ScoredCells = 2000, ScoredRows = 200;

    /// <summary>Whether the sensors have levels of their own or a memory, beyond what chance gives independent rows.</summary>
    public static bool HasRivals(Series series, Seasonality seasonality, Series z)
    {
        double products = 0, squares = 0, between = 0, pairs = 0, centre = seasonality.Levels.Means.Average();
        for (int sensor = 0; sensor < z.Count; sensor++)
        {
            int[] rows = z.ReadRows(sensor);
            between += rows.Length * Math.Pow(
                (seasonality.Levels.Means[sensor] - centre) / seasonality.Levels.Deviations[sensor], 2);
            foreach (int row in rows.Where(row => row > 0 && !double.IsNaN(z[sensor][row - 1])))
                (products, squares, pairs) =
                    (products + (z[sensor][row] * z[sensor][row - 1]), squares + (z[sensor][row] * z[sensor][row]), pairs + 1);
        }

        // The sensors may all move together, so the rows alone count as independent trials of the memory.
        return between > 4 * z.Count || (pairs > 0
            && Math.Abs((products / squares) + (1.0 / series.Rows)) > 2.5 / Math.Sqrt(Math.Min(series.Rows, pairs)));
    }

    /// <summary>The errors of the default field at the hidden cells of some rows; null if it cannot be fitted.</summary>
    public static List<(int Index, double Error)>? Errors<TVertex>(
        FieldGraph<TVertex> graph, int[] sensors, Series all, Series visible, int[] cells, FitOptions given,
        CancellationToken cancellation)
        where TVertex : notnull
    {
        double perRow = (visible.Values.Length - visible.Values.AsSpan().Count(double.NaN)) / (double)visible.Rows;
        try
        {
            var rows = visible.ToReadings(
                sensors, graph.VertexCount, Series.Spread(visible.Rows, (int)Math.Ceiling(FittedReadings / perRow)));
            var field = graph.Fit(rows, given.WithoutSearch() with { Weighting = given.Weighting ?? EdgeWeighting.None },
                null, cancellation).Field;
            var byRow = Enumerable.Range(0, cells.Length).GroupBy(i => cells[i] % all.Rows).OrderBy(row => row.Key).ToArray();
            List<(int, double)> errors = [];
            foreach (int pick in Series.Spread(
                byRow.Length, (int)Math.Clamp((long)ScoredCells * byRow.Length / Math.Max(cells.Length, 1), 12, ScoredRows)))
            {
                var means = field.Given(
                    visible.ToReadings(sensors, graph.VertexCount, [byRow[pick].Key]), cancellation: cancellation).Means();
                errors.AddRange(byRow[pick].Select(i => (i, all.Values[cells[i]] - means[sensors[cells[i] / all.Rows]])));
            }

            return errors;
        }
        catch (GraphFieldsException)
        {
            return null;
        }
    }
}
