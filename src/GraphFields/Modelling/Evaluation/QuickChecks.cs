using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Checks of a model on few enough rows to be cheap beside its fit. They do not refit it, which may flatter it.
/// </summary>
public static class QuickChecks
{
    /// <summary>Independent rows are thinned to about this many readings, or cells.</summary>
    private const int EnoughReadings = 5000, EnoughCells = 30_000;

    /// <summary>A series is scored on its last third, or on this many rows if that is more.</summary>
    private const int EnoughRows = 300;

    /// <summary>
    /// The simulations of a periodogram: the fewest that give a p-value under 5%, or more where they are cheap.
    /// </summary>
    private const int FewDraws = 39, ManyDraws = 199;

    /// <summary>
    /// Scores the model at what it is used for: forecasts if steps are given, else outages under a temporal model, else each
    /// reading from the others in its row.
    /// </summary>
    /// <exception cref="GraphFieldsException">There are too few readings to hide some.</exception>
    public static Evaluation QuickScores<TVertex>(
        this Model<TVertex> model, Dataset<TVertex> data, int? steps = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        data = model.SetsOutliersAside ? model.Screen(data).Kept : data;
        int rows = data.Readings.RowCount;
        if (model.Time == TimeModel.Independent && steps is null)
        {
            var some = Thinned(data);
            string part = some == data ? "" : Invariant($", in {some.Readings.RowCount} of the {rows} rows");
            return model.Evaluate(some, new(HoldOutKind.LeaveOneOut), cancellation)
                .Described($"Each reading was predicted from the others{part}");
        }

        int count = Math.Min(Math.Max(rows / 3, EnoughRows), rows), ahead = Math.Clamp(count / 10, 1, steps ?? 1);
        var later = data.Rows([.. Enumerable.Range(rows - count, count)]).WithTimeline(data.Times.Skip(rows - count));
        var plan = new EvaluationPlan(steps is null ? HoldOutKind.Blocks : HoldOutKind.Future) { Steps = ahead };
        return model.Evaluate(later, plan, cancellation).Described(steps is null
            ? Invariant($"Outages were made at the sensors in the last {count} rows, and filled")
            : $"The sensors' last rows were forecast from their past, up to {ScoreSheet.Plural(ahead, "step")} ahead");
    }

    /// <summary>
    /// The <see cref="Model{TVertex}.Check"/> of some rows, and what its periodogram is of; null if there is none.
    /// </summary>
    /// <exception cref="GraphFieldsException">There are too few readings.</exception>
    public static (FitCheck Check, string Subject)? QuickPeriodogram<TVertex>(
        this Model<TVertex> model, Dataset<TVertex> data, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        data = model.SetsOutliersAside ? model.Screen(data).Kept : data;
        bool isOfRows = model.Time == TimeModel.Independent;
        var some = isOfRows ? Thinned(data) : data;
        int rows = isOfRows ? some.Readings.RowCount : 1;
        int draws = (long)model.Graph.VertexCount * rows > EnoughReadings ? FewDraws : ManyDraws;
        string subject = !isOfRows ? "sensors' usual levels"
            : some == data ? "readings"
            : $"readings in {ScoreSheet.Plural(rows, "row")}";
        return model.Check(some, draws: draws, cancellation: cancellation) is { } check ? (check, subject) : null;
    }

    /// <summary>Evenly spaced rows, of those that have readings.</summary>
    private static Dataset<TVertex> Thinned<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull
    {
        var readings = data.Readings;
        int[] read = [.. Enumerable.Range(0, readings.RowCount).Where(row => !readings.Vertices(row).IsEmpty)];
        long byReadings = (long)EnoughReadings * read.Length / Math.Max(readings.Count, 1);
        int count = (int)Math.Max(Math.Min(byReadings, EnoughCells / data.Graph.VertexCount), 1);
        return count >= read.Length
            ? data
            : data.Rows([.. Enumerable.Range(0, count).Select(i => read[((2L * i) + 1) * read.Length / (2 * count)])]);
    }
}
