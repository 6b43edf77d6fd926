using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// The posterior of an <see cref="IndependentModel{TVertex}"/>. Each row is conditioned when it is asked for, and only a few are
/// remembered, so a table of any length can be written a row at a time.
/// </summary>
internal sealed class IndependentPosterior<TVertex> : Posterior<TVertex>
    where TVertex : notnull
{
    /// <summary>The estimates that are remembered take about 4 MB, and their rows are searched one by one.</summary>
    private const int RememberedCells = 250_000, MostRememberedRows = 4096;

    private readonly RowConditioning<TVertex> rows;
    private readonly RecentValues<int, Func<int, Prediction>> predictions;

    public IndependentPosterior(IndependentModel<TVertex> model, Dataset<TVertex> data)
        : base(model, data)
    {
        rows = model.Conditioning(data);
        int rowsThatFit = RememberedCells / Math.Max(Graph.VertexCount, 1) / rows.Variants.Length;
        predictions = new(Math.Clamp(rowsThatFit, 1, MostRememberedRows));
    }

    /// <summary>Rows are drawn as they are enumerated, so there may be any number of them.</summary>
    public override IEnumerable<Vector<double>> Simulate(
        int rowCount, int count, int seed, bool withNoise = true, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var draws = new RowDraws<TVertex>(rows, seed, withNoise, cancellation);
        return Enumerable.Range(0, rowCount).SelectMany(row => draws.Whole(row, count)).Select(Vector<double>.Build.Dense);
    }

    internal override double[][] DrawsAt(Cell[] cells, int count, int seed, bool withNoise, CancellationToken cancellation) =>
        new RowDraws<TVertex>(rows, seed, withNoise, cancellation).At(cells, count);

    internal override IEnumerable<string> AccuracyWarnings(CancellationToken cancellation) =>
        new RowWarnings<TVertex>(rows).OfEngine(0, RowCount, cancellation);

    internal override Func<int, Prediction> Repeats(int row, int repeat, CancellationToken cancellation) =>
        Data.Sizes is null ? Row(row, cancellation) : rows.Predictions(row, cancellation, repeat);

    private protected override Func<int, Prediction> PredictionsOf(int row, CancellationToken cancellation) =>
        predictions.Get(rows.IsRead(row) || Data.Sizes is not null ? row : -1, _ => rows.Predictions(row, cancellation));

    private protected override Func<int, double> MeansOf(int row, CancellationToken cancellation)
    {
        if (rows.Model.Law.Family != Family.Gaussian)
        {
            var predict = PredictionsOf(row, cancellation);
            return vertex => predict(vertex).Mean;
        }

        double[] means = rows.In(row, cancellation).Means;
        return vertex => rows.MeanAt(means, vertex);
    }

    private protected override Prediction SumOf(Cell[] cells, double[] weights, CancellationToken cancellation) =>
        rows.Model.Law.IsGaussian || cells.Length == 0
            ? RowSums.Exact(rows, cells, weights, cancellation)
            : RowSums.Drawn(rows, cells, PredictionsAt(cells, cancellation), weights, cancellation);

    private protected override IEnumerable<string> WarningsIn(int firstRow, int endRow, CancellationToken cancellation) =>
        new RowWarnings<TVertex>(rows).In(firstRow, endRow, cancellation);
}
