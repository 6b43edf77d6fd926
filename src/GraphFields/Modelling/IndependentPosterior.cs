using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// The posterior of an <see cref="IndependentModel{TVertex}"/>. Each row is conditioned when it is asked for, and only a few are
/// remembered, so a table of any length can be written a row at a time. Rows after the data have the prior.
/// </summary>
internal sealed class IndependentPosterior<TVertex> : Posterior<TVertex>
    where TVertex : notnull
{
    /// <summary>The estimates that are remembered take about 4 MB, and their rows are searched one by one.</summary>
    private const int RememberedCells = 250_000, MostRememberedRows = 4096;

    /// <summary>Spaces the rows' seeds far apart, so that the runs with seeds 1 and 2 share no draws.</summary>
    private const int RowSeedStep = unchecked((int)0x9E3779B1);

    private readonly GraphField<TVertex> field;

    // A field holds its factor, so only the latest is kept.
    private readonly RecentValues<int, GraphField<TVertex>> fields = new(capacity: 1);
    private readonly RecentValues<int, Func<int, Prediction>> rows;

    public IndependentPosterior(Model<TVertex> model, GraphField<TVertex> field, Dataset<TVertex> data)
        : base(model, data)
    {
        this.field = field;
        field.Usable(data.Readings);
        rows = new(Math.Clamp(RememberedCells / Math.Max(Graph.VertexCount, 1), 1, MostRememberedRows));
    }

    private protected override double NoiseVariance => this.field.NoiseVariance;

    /// <summary>Rows are drawn as they are enumerated, so there may be any number of them.</summary>
    public override IEnumerable<Vector<double>> Simulate(
        int rowCount, int count, int seed, bool withNoise = true, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return Enumerable.Range(0, rowCount).SelectMany(row =>
        {
            var known = FieldIn(row, cancellation);
            double[] means = known.MeanValues;
            return known.Samples(SeedOf(seed, row), count, withNoise, cancellation).Select(draw => IsNonNegative
                ? draw.MapIndexed((vertex, value) => Possible(value + (Possible(means[vertex]) - means[vertex])), Zeros.Include)
                : draw);
        });
    }

    internal override IEnumerable<string> AccuracyWarnings(CancellationToken cancellation) =>
        new RowWarnings<TVertex>(field, Data).OfEngine(0, RowCount, cancellation);

    private protected override Func<int, Prediction> PredictionsOf(int row, CancellationToken cancellation) =>
        rows.Get(IsRead(row) ? row : -1, _ =>
        {
            double[] variances = FieldIn(row, cancellation).Distribution.Variances(cancellation);
            return Predicting(MeansOf(row, cancellation), variances);
        });

    private protected override Func<int, double> MeansOf(int row, CancellationToken cancellation)
    {
        // Where a covariate is unknown, the field says which.
        double[] means = FieldIn(row, cancellation).MeanValues;
        return vertex => double.IsNaN(means[vertex]) ? field.Mean(Graph.Vertices[vertex]) : means[vertex];
    }

    private protected override double VarianceOfSum(Cell[] cells, double[] weights, CancellationToken cancellation) =>
        ByRow(cells).Sum(row =>
        {
            var product = new double[Graph.VertexCount];
            foreach (int i in row)
                product[cells[i].Vertex] = weights[i];
            FieldIn(row.Key, cancellation).Distribution.Multiply(product, cancellation);
            return row.Sum(i => weights[i] * product[cells[i].Vertex]);
        });

    private protected override double[][] Errors(Cell[] cells, int count, int seed, CancellationToken cancellation)
    {
        double[][] draws = [.. Enumerable.Range(0, count).Select(_ => new double[cells.Length])];
        foreach (var (index, row) in ByRow(cells).Index())
        {
            int[] places = [.. row];
            double[][] own = JointDraws.At(
                FieldIn(row.Key, cancellation).Distribution, Array.ConvertAll(places, i => cells[i].Vertex), count,
                SeedOf(seed, index), cancellation);
            for (int draw = 0; draw < count; draw++)
            {
                for (int i = 0; i < places.Length; i++)
                    draws[draw][places[i]] = own[draw][i];
            }
        }

        return draws;
    }

    private protected override IEnumerable<string> WarningsIn(int firstRow, int endRow, CancellationToken cancellation) =>
        new RowWarnings<TVertex>(field, Data).In(firstRow, endRow, cancellation);

    private static IEnumerable<IGrouping<int, int>> ByRow(Cell[] cells) => Enumerable.Range(0, cells.Length).GroupBy(i => cells[i].Row);

    private static int SeedOf(int seed, int row) => unchecked(seed + (row * RowSeedStep));

    private Func<int, Prediction> Predicting(Func<int, double> meanAt, double[] variances) =>
        vertex => Estimate(meanAt(vertex), variances[vertex]);

    private bool IsRead(int row) => row < RowCount && !Data.Readings.Vertices(row).IsEmpty;

    private GraphField<TVertex> FieldIn(int row, CancellationToken cancellation) =>
        IsRead(row) ? fields.Get(row, _ => field.Given(Data.Readings.Row(row), cancellation: cancellation)) : field;
}
