using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// What a user should know about independent rows. Each kind of warning is given once, at the first row that raises it.
/// </summary>
internal sealed class RowWarnings<TVertex>(RowConditioning<TVertex> conditioning)
    where TVertex : notnull
{
    private readonly Dataset<TVertex> data = conditioning.Data;
    private readonly Readings readings = conditioning.Data.Readings;

    public IEnumerable<string> In(int firstRow, int endRow, CancellationToken cancellation)
    {
        int[] rows = Within(firstRow, endRow), read = Array.FindAll(rows, row => !readings.Vertices(row).IsEmpty);
        string?[] warnings =
        [
            Unread([.. rows.Except(read)]),
            conditioning.Model.HasNoise ? null : First(read, Averaged),
            First(read, row => UnreadComponents.Warning(data.Graph.Topology, readings.Vertices(row), data.Graph.Index.IdOf)),
            .. OfEngine(firstRow, endRow, cancellation),
            .. conditioning.Model.Encoding?.Warnings(conditioning.Model.Covariates) ?? [],
            WithoutSizes(),
            endRow > readings.RowCount
                ? "The rows are independent, so the readings say nothing of later ones: every step gets the prior."
                : null,
        ];
        return warnings.OfType<string>();
    }

    /// <summary>
    /// An engine that only estimates variances does so, if anywhere, in the fullest of the rows that have gaps.
    /// </summary>
    public IEnumerable<string> OfEngine(int firstRow, int endRow, CancellationToken cancellation)
    {
        int Fullness(int row) => readings.Vertices(row).Length is var count && count == readings.VertexCount ? 1 : 2 * count;
        if (Within(firstRow, endRow) is not { Length: > 0 } rows)
            return [];
        int fullest = rows.MaxBy(Fullness);
        if (Fullness(fullest) == 0)
            return [];
        var variant = conditioning.Variants[0];
        var conditional = variant.Family is null
            ? variant.Field.Prior.Observe(Sites.Of(new AveragedRow(readings, fullest), variant.Field.NoiseVariance), cancellation)
            : conditioning.In(fullest, cancellation).Estimates[0].Working!.Conditional;
        return conditional.Warning is { } warning ? [warning] : [];
    }

    private string? WithoutSizes()
    {
        if ((data.Sizes?.Kind ?? conditioning.Model.Law.Sizes) is not { } kind || kind == SizeKind.KnownError)
            return null;
        int count = Enumerable.Range(0, readings.VertexCount).Count(vertex => data.Sizes?.Has(vertex) != true);
        if (count == 0)
            return null;
        return $"{ReadingSizes.PluralOf(kind)} are unknown at {ScoreSheet.Plural(count, "node")}, so the estimates "
            + $"there are for {(kind == SizeKind.Trials ? "one trial" : "an exposure of 1")}.";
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
            return UnreadComponents.Warning(data.Graph.Topology, [], data.Graph.Index.IdOf);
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
