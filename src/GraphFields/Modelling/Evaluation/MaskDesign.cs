using GraphFields.Numerics;
using MathNet.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>An evaluation's data and masks.</summary>
/// <param name="Data">The readings, as they are scored.</param>
/// <param name="Masks">The masks.</param>
/// <param name="Describe">Says what was done with a number of readings.</param>
/// <param name="Warnings">What was changed in the readings.</param>
internal sealed record MaskDesign<TVertex>(Dataset<TVertex> Data, Mask[] Masks, Func<int, string> Describe, List<string> Warnings)
    where TVertex : notnull;

/// <summary>Turns an <see cref="EvaluationPlan"/> into masks.</summary>
internal static class MaskDesign
{
    private const double HiddenShare = 0.05, FittedShare = 0.8;

    /// <summary>An outage is a twelfth of the period, which is taken to have this many rows where there is none.</summary>
    private const int RowsWithoutPeriod = 144;

    public static MaskDesign<TVertex> For<TVertex>(
        Dataset<TVertex> data, EvaluationPlan plan, ModelOptions options, CancellationToken cancellation)
        where TVertex : notnull
    {
        bool isSeries = EvaluationPlan.IsThroughTime(data, options);
        return plan.For(data, options).HoldOut switch
        {
            HoldOutKind.LeaveOneOut => EachReading(data, options),
            HoldOutKind.Sensors => Sensors(data, plan, isSeries, "with their sensors hidden"),
            HoldOutKind.Points when data.IsRaster && !isSeries => Sensors(data, plan, isSeries, "hidden at random"),
            HoldOutKind.Blocks when data.IsRaster && !isSeries => Holes(data, plan.Seed, cancellation),
            HoldOutKind.Points => Outages(data, plan.Seed, options, isSingly: true),
            HoldOutKind.Blocks => Outages(data, plan.Seed, options, isSingly: false),
            HoldOutKind.Future => Future(data, plan.Steps, options),
            _ => throw new ArgumentOutOfRangeException(nameof(plan), "The hold-out is not one of those listed."),
        };
    }

    public static MaskDesign<TVertex> Own<TVertex>(Dataset<TVertex> data, Func<int, TVertex, bool>[] masks, ModelOptions options)
        where TVertex : notnull
    {
        bool isSeries = data.Timeline is not null || options.AsksForTime;

        // Every mask must give the same baselines, and only some may leave each sensor readings of its own.
        var past = isSeries && masks.Length == 1 ? PastOf(data, options) : null;
        return Design(data, isSeries, "under the masks", _ =>
            masks.Select(isHidden => new CellMask((row, vertex) => isHidden(row, data.Graph.Vertices[vertex])) { Past = past }));
    }

    private static MaskDesign<TVertex> Sensors<TVertex>(Dataset<TVertex> data, EvaluationPlan plan, bool isSeries, string how)
        where TVertex : notnull => Design(data, isSeries, how, readings =>
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(plan.Folds, 2);
            int[] sensors = RequireSensors(readings), foldOf = new int[readings.VertexCount];
            var shuffled = Enumerable.Range(0, sensors.Length).SelectPermutation(new NormalStream(plan.Seed, 0).Uniform);
            foreach (var (place, sensor) in shuffled.Index())
                foldOf[sensors[sensor]] = place % plan.Folds;
            return Enumerable.Range(0, Math.Min(plan.Folds, sensors.Length))
                .Select(fold => new CellMask((_, vertex) => foldOf[vertex] == fold));
        });

    private static MaskDesign<TVertex> EachReading<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull
    {
        if (options.AsksForTime)
        {
            throw new GraphFieldsException(
                "Leave-one-out works on independent rows, and the model is temporal. Hide points instead.");
        }
        RequireSensors(data.Readings);
        return Design(data, isSeries: false, "each from all the others", _ => [new EachReadingMask()]);
    }

    private static MaskDesign<TVertex> Holes<TVertex>(Dataset<TVertex> data, int seed, CancellationToken cancellation)
        where TVertex : notnull => Design(data, isSeries: false, "hidden in holes", readings =>
        {
            var (grid, random) = (data.Graph.Topology.Grid!, new NormalStream(seed, 1).Uniform);
            var holes = new bool[readings.RowCount][];
            for (int row = 0; row < holes.Length; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                holes[row] = GapCopies.Holes(grid.Sides[0], grid.Sides[1], new AveragedRow(readings, row).Vertices, random);
            }

            return Array.Exists(holes, covered => covered.Contains(true))
                ? [new CellMask((row, cell) => holes[row][cell])]
                : throw new GraphFieldsException("There are too few readings to hide some in holes. Leave out one at a time.");
        });

    private static MaskDesign<TVertex> Outages<TVertex>(Dataset<TVertex> data, int seed, ModelOptions options, bool isSingly)
        where TVertex : notnull => Design(data, isSeries: true, isSingly ? "hidden at random" : "hidden in outages", readings =>
        {
            if (!isSingly)
                RequireRows(readings, "Hiding outages");
            var (past, sensors) = (PastOf(data, options), readings.Sensors());
            int length = (int)Math.Clamp(
                Math.Min((past.Cycle?.Rows ?? RowsWithoutPeriod) / 12, readings.RowCount / 8.0), 3, 1000);
            var visible = HiddenCells.Hide(
                Series.From(readings, sensors),
                isSingly ? HiddenShare : 0, isSingly ? 0 : HiddenShare, (length, length), new(seed, 0));
            return [new CellMask(
                (row, vertex) => double.IsNaN(visible[Array.BinarySearch(sensors, vertex)][row])) { Past = past }];
        });

    private static MaskDesign<TVertex> Future<TVertex>(Dataset<TVertex> data, int steps, ModelOptions options)
        where TVertex : notnull
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        RequireRows(data.Readings, "Forecasting");
        int rows = data.Readings.RowCount, fitted = (int)(FittedShare * rows);
        if (fitted < 1 || (long)fitted + steps > rows)
        {
            throw new GraphFieldsException(
                Invariant($"The last 20% of {rows} rows is too short for {steps} steps. Use fewer steps, or more rows."));
        }

        string ahead = $"{(steps > 1 ? "1 to " : "")}{ScoreSheet.Plural(steps, "step")} ahead";
        return new(
            data, [new FutureMask(fitted, steps, PastOf(data, options))],
            count => $"{ScoreSheet.Plural(count, "forecast")} of the last 20% of the rows, {ahead}", []);
    }

    /// <summary>
    /// In a series a cell's readings count as their mean. Independent rows keep them all, unless they are copies.
    /// </summary>
    private static MaskDesign<TVertex> Design<TVertex>(
        Dataset<TVertex> data, bool isSeries, string how, Func<Readings, IEnumerable<Mask>> masksFor)
        where TVertex : notnull
    {
        List<string> warnings = [];
        if (isSeries && data.Sizes is { Kind: SizeKind.Exposure } exposures)
            data = data.WithExposures(exposures.Table.Averaged());

        // Equal counts of two sizes are no copies, and dropping one would part the rest from their sizes.
        data = isSeries ? data.WithReadings(data.Readings.Averaged())
            : data.Sizes is not null ? data.WithoutTimeline()
            : data.WithoutTimeline().WithReadings(CopiedReadings.Drop(data.Readings, warnings));
        return new(
            data, [.. masksFor(data.Readings)], count => $"{ScoreSheet.Plural(count, "reading")} predicted, {how}", warnings);
    }

    private static SensorPast PastOf<TVertex>(Dataset<TVertex> data, ModelOptions options)
        where TVertex : notnull => new(data.Times, Cycle.Of(data.Times, options.Period < 2 ? null : options.Period));

    private static int[] RequireSensors(Readings readings) => readings.Sensors() is var sensors && sensors.Length >= 2
        ? sensors
        : throw new GraphFieldsException(
            Invariant($"Hiding readings needs at least two vertices that have some, not {sensors.Length}. Add readings."));

    private static void RequireRows(Readings readings, string work)
    {
        if (readings.RowCount == 1)
        {
            throw new GraphFieldsException(
                $"{work} needs rows through time, and the table has one. Leave out one reading at a time.");
        }
    }
}
