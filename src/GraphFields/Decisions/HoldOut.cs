using GraphFields.Numerics;
using MathNet.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Hides readings, predicts them from the rest, and scores the predictions.</summary>
public static class HoldOut
{
    /// <summary>
    /// Predicts each reading from all the others in its row, in closed form, with the field's parameters and mean as they are.
    /// Without noise, the readings of one vertex in one row are averaged and count once.
    /// </summary>
    public static Evaluation LeaveOneOut<TVertex>(
        this GraphField<TVertex> field, Readings readings, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        RequirePrior(field, readings);
        RequireSensors(readings.Sensors().Length);
        var sheet = new ScoreSheet();
        readings = CopiedReadings.Drop(readings, sheet.Warnings);
        var baselines = new Baselines(field.Graph.Topology, readings);
        double noise = field.NoiseVariance;
        int repeats = 0;
        for (int index = 0; index < readings.RowCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = new AveragedRow(readings, index);
            var values = readings.Values(index);
            repeats += row.Repeats;
            baselines.MoveTo(index);
            var apart = WithoutEachSite(field.Prior, Evidence.Of(row, noise), sheet, cancellation);
            for (int site = 0, first = 0; site < apart.Length; first += row.Counts[site++])
            {
                var (vertex, count, (mean, variance)) = (row.Vertices[site], row.Counts[site], apart[site]);
                if (noise == 0)
                {
                    sheet.Add(
                        new(index, vertex, row.Means[site], new(mean, variance, 0)),
                        baselines.At(vertex, count * row.Means[site], count));
                    continue;
                }

                // The vertex's other readings, if it has any, still count.
                double gain = variance / (noise + ((count - 1) * variance));
                foreach (double value in values.Slice(first, count))
                {
                    double others = (count * (row.Means[site] - mean)) - (value - mean);
                    sheet.Add(
                        new(index, vertex, value, new(mean + (count > 1 ? gain * others : 0), gain * noise, noise)),
                        baselines.At(vertex, value, 1));
                }
            }
        }

        if (noise == 0 && repeats > 0)
            sheet.Warnings.Add(AveragedRow.AveragedWarning(repeats));
        return sheet.Total();
    }

    /// <summary>
    /// Splits the sensors at random into folds, and hides each fold in every row. The model is chosen and fitted afresh without
    /// it, so no hidden reading has a say in its own prediction.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="readings">The readings, all of which are scored.</param>
    /// <param name="options">What each fit is told.</param>
    /// <param name="folds">How many folds; fewer are used if there are fewer sensors.</param>
    /// <param name="seed">Fixes the split.</param>
    /// <param name="progress">Receives each fit's progress.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Evaluation LeaveSensorsOut<TVertex>(
        this FieldGraph<TVertex> graph,
        Readings readings,
        FitOptions? options = null,
        int folds = 5,
        int seed = 0,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        readings = readings.On(graph);
        return ByFolds(readings, folds, seed, (visible, name, sheet) =>
        {
            var fit = graph.Fit(visible, options, progress is null ? null : new FoldProgress(progress, name), cancellation);
            sheet.Warnings.AddRange(fit.Warnings);
            return fit.Field;
        }, cancellation);
    }

    /// <summary>
    /// Splits the sensors at random into folds, and predicts each fold from the others with the field as it is.
    /// </summary>
    public static Evaluation LeaveSensorsOut<TVertex>(
        this GraphField<TVertex> field, Readings readings, int folds = 5, int seed = 0, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        RequirePrior(field, readings);
        return ByFolds(readings, folds, seed, (_, _, _) => field, cancellation);
    }

    /// <summary>
    /// The field's mean and variance at each site given the other sites: y_i − (C⁻¹r)_i/(C⁻¹)_ii, and 1/(C⁻¹)_ii less the noise.
    /// </summary>
    internal static (double Mean, double Variance)[] WithoutEachSite(
        FieldPrior prior, Evidence evidence, ScoreSheet sheet, CancellationToken cancellation)
    {
        if (evidence.Values.Length == 0)
            return [];
        var conditional = prior.Observe(evidence.Sites, cancellation);
        double[] solved = prior.Residuals(evidence), precisions = conditional.InverseDiagonal(cancellation);
        conditional.CancellableSolve(solved, 1, cancellation);
        sheet.Warn(conditional.Warning);
        if (!precisions.All(precision => precision > 0))
            throw new GraphFieldsException(
                "Leave-one-out is lost in rounding: a reading is all that fixes its part of the field, "
                + "or the noise is tiny but not zero. Hold out sensors instead.");
        return [.. precisions.Select((precision, i) =>
            (evidence.Values[i] - (solved[i] / precision), Math.Max(0, (1 / precision) - evidence.Sites.Noise[i])))];
    }

    /// <summary>A random split of 0…count−1, into fewer folds if there are too few.</summary>
    internal static int[][] Folds(int count, int folds, NormalStream random)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(folds, 2);
        RequireSensors(count);
        return [.. Enumerable.Range(0, count).SelectPermutation(random.Uniform).Index()
            .GroupBy(pair => pair.Index % folds, pair => pair.Item).Select(fold => fold.ToArray())];
    }

    internal static Evaluation ByFolds<TVertex>(
        Readings readings, int folds, int seed, Func<Readings, string, ScoreSheet, GraphField<TVertex>> fieldFor,
        CancellationToken cancellation)
        where TVertex : notnull
    {
        var sheet = new ScoreSheet();
        readings = CopiedReadings.Drop(readings, sheet.Warnings);
        int[] sensors = readings.Sensors(), rows = [.. Enumerable.Range(0, readings.RowCount)];
        int[][] split = Folds(sensors.Length, folds, new(seed, 0));
        folds = split.Length;
        var foldOf = new int[readings.VertexCount];
        foreach (var (fold, members) in split.Index())
            Array.ForEach(members, sensor => foldOf[sensors[sensor]] = fold);

        for (int fold = 0; fold < folds; fold++)
        {
            var visible = readings.Select(rows, vertex => foldOf[vertex] == fold ? -1 : vertex, readings.VertexCount);
            var field = fieldFor(visible, Invariant($"fold {fold + 1} of {folds}"), sheet);
            Score(field, readings, visible, (_, vertex) => foldOf[vertex] == fold, sheet, cancellation);
        }

        return sheet.Total();
    }

    /// <summary>Predicts the readings that are hidden, at a row and a vertex, from the visible ones in the same row.</summary>
    internal static void Score<TVertex>(
        GraphField<TVertex> field, Readings readings, Readings visible, Func<int, int, bool> isHidden, ScoreSheet sheet,
        CancellationToken cancellation)
        where TVertex : notnull
    {
        var baselines = new Baselines(field.Graph.Topology, visible);
        for (int row = 0; row < readings.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var predictions = field.Given(visible.Row(row), cancellation: cancellation).PredictAt(cancellation);
            if (visible.Vertices(row).Length > 0)
                sheet.Warn(field.Prior.Observe(Sites.Of(new AveragedRow(visible, row), field.NoiseVariance), cancellation).Warning);
            baselines.MoveTo(row);
            var vertices = readings.Vertices(row);
            for (int i = 0; i < vertices.Length; i++)
            {
                int vertex = vertices[i];
                if (isHidden(row, vertex))
                    sheet.Add(new(row, vertex, readings.Values(row)[i], predictions(vertex)), baselines.At(vertex));
            }
        }
    }

    internal static void RequirePrior<TVertex>(GraphField<TVertex> field, Readings readings)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        readings = field.Usable(readings);
        if (field.IsPosterior)
            throw new ArgumentException(
                "The field has already seen readings, which may be the hidden ones. "
                + "Evaluate it before conditioning.", nameof(field));
    }

    private static void RequireSensors(int count)
    {
        if (count < 2)
            throw new GraphFieldsException(
                Invariant($"Hiding readings needs at least two vertices that have some, not {count}. Add readings."));
    }

    private sealed class FoldProgress(IProgress<FitProgress> target, string fold) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => target.Report(value with { Stage = $"{fold}: {value.Stage}" });
    }
}
