using static System.FormattableString;

namespace GraphFields;

/// <summary>What a user should know about independent rows. Each kind of warning is given once, at the first row that raises it.</summary>
internal sealed class RowWarnings<TVertex>(GraphField<TVertex> field, Dataset<TVertex> data)
    where TVertex : notnull
{
    private readonly Readings readings = data.Readings;

    public IEnumerable<string> In(int firstRow, int endRow, CancellationToken cancellation)
    {
        int[] rows = Within(firstRow, endRow), read = Array.FindAll(rows, row => !readings.Vertices(row).IsEmpty);
        string?[] warnings =
        [
            Unread([.. rows.Except(read)]),
            field.NoiseVariance > 0 ? null : First(read, Averaged),
            First(read, row => UnreadComponents.Warning(field.Graph.Topology, readings.Vertices(row), field.Graph.Index.IdOf)),
            .. OfEngine(firstRow, endRow, cancellation),
            endRow > readings.RowCount
                ? "The rows are independent, so the readings say nothing of later ones: every step gets the prior."
                : null,
        ];
        return warnings.OfType<string>();
    }

    /// <summary>An engine that only estimates variances does so, if anywhere, in the fullest of the rows that have gaps.</summary>
    public IEnumerable<string> OfEngine(int firstRow, int endRow, CancellationToken cancellation)
    {
        int Fullness(int row) => readings.Vertices(row).Length is var count && count == readings.VertexCount ? 1 : 2 * count;
        if (Within(firstRow, endRow) is not { Length: > 0 } rows || (rows.MaxBy(Fullness) is var fullest && Fullness(fullest) == 0))
            return [];
        var sites = Sites.Of(new AveragedRow(readings, fullest), field.NoiseVariance);
        return field.Prior.Observe(sites, cancellation).Warning is { } warning ? [warning] : [];
    }

    private int[] Within(int firstRow, int endRow) =>
        [.. Enumerable.Range(firstRow, Math.Max(Math.Min(endRow, readings.RowCount) - firstRow, 0))];

    private string? Averaged(int row) =>
        new AveragedRow(readings, row).Repeats is > 0 and int repeats ? AveragedRow.AveragedWarning(repeats) : null;

    private string? Unread(int[] rows)
    {
        if (rows.Length == 0)
            return null;
        if (readings.RowCount == 1)
            return UnreadComponents.Warning(field.Graph.Topology, [], field.Graph.Index.IdOf);
        string place = rows.Length == 1
            ? data.NameOf(rows[0])
            : Invariant($"{rows.Length} of the {readings.RowCount} times, first at {data.NameOf(rows[0])}");
        return $"There are no readings at {place}, so every vertex gets the prior mean and variance there.";
    }

    private string? First(int[] rows, Func<int, string?> warningIn)
    {
        foreach (int row in rows)
        {
            if (warningIn(row) is { } warning)
                return readings.RowCount == 1 ? warning : $"At {data.NameOf(row)}: {warning} Later times like it are not listed.";
        }

        return null;
    }
}
