using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields;

/// <summary>
/// What a model makes of a dataset: the joint distribution of the readings at every vertex, in the data's rows and in any that
/// follow them. Row <see cref="RowCount"/> is one step ahead. Work is done when it is first needed, so each call that can be
/// long takes a token. It is safe to share between threads.
/// </summary>
public abstract class Posterior<TVertex>
    where TVertex : notnull
{
    private protected Posterior(Model<TVertex> model, Dataset<TVertex> data) =>
        (Model, Data, IsNonNegative) = (model, data, model.IsNonNegative && data.Readings.IsNonNegative);

    /// <summary>The model.</summary>
    public Model<TVertex> Model { get; }

    /// <summary>The data that it was given, on the model's graph, without any readings that were set aside.</summary>
    public Dataset<TVertex> Data { get; }

    /// <summary>What the model's screen found in the data that it was given.</summary>
    public ScreenedData<TVertex> Screened { get => field ??= new(Data); internal set; }

    /// <summary>The graph, whose vertex order every vector follows.</summary>
    public FieldGraph<TVertex> Graph => Model.Graph;

    /// <summary>The number of rows in the data.</summary>
    public int RowCount => Data.Readings.RowCount;

    private protected bool IsNonNegative { get; }

    /// <summary>The distribution of a new reading at a vertex, in the data's last row or only one.</summary>
    public Prediction Predict(TVertex vertex, CancellationToken cancellation = default) =>
        Predict(Math.Max(RowCount - 1, 0), vertex, cancellation);

    /// <summary>
    /// The distribution of a new reading at a row and a vertex. Under a temporal model a reading is its own estimate.
    /// </summary>
    public Prediction Predict(int row, TVertex vertex, CancellationToken cancellation = default) =>
        Row(row, cancellation)(Graph.IndexOf(vertex));

    /// <summary>The distribution of a new reading at every vertex in a row.</summary>
    public IReadOnlyList<Prediction> Predictions(int row, CancellationToken cancellation = default)
    {
        var predict = Row(row, cancellation);
        var predictions = new Prediction[Graph.VertexCount];
        for (int vertex = 0; vertex < predictions.Length; vertex++)
            predictions[vertex] = predict(vertex);
        return predictions;
    }

    /// <summary>The means of <see cref="Predictions"/>, which can be far quicker without their variances.</summary>
    public Vector<double> Means(int row, CancellationToken cancellation = default)
    {
        var meanAt = MeansOf(Checked(row), cancellation);
        return Vector<double>.Build.Dense(Graph.VertexCount, vertex => Possible(meanAt(vertex)));
    }

    /// <summary>The distribution of the total of the readings in some cells, whose errors go together.</summary>
    public Prediction Sum(IEnumerable<(int Row, TVertex Vertex)> cells, CancellationToken cancellation = default) =>
        Sum(cells.Select(cell => (cell.Row, cell.Vertex, 1.0)), cancellation);

    /// <summary>
    /// The distribution of a weighted sum of readings, such as a mean or a difference. A cell that is named twice is one reading.
    /// Its mean is the sum of the cells' means. Where their intervals reach a floor at 0, its spread is that without the floor.
    /// </summary>
    public Prediction Sum(IEnumerable<(int Row, TVertex Vertex, double Weight)> cells, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(cells);
        OrderedDictionary<Cell, double> terms = [];
        foreach (var (row, vertex, weight) in cells)
        {
            if (!double.IsFinite(weight))
                throw new ArgumentException($"A weight must be finite, and that of vertex \"{vertex}\" is not.", nameof(cells));
            var cell = new Cell(Checked(row), Graph.IndexOf(vertex));
            terms[cell] = terms.GetValueOrDefault(cell) + weight;
        }

        return SumOf([.. terms.Keys], [.. terms.Values], cancellation);
    }

    /// <summary>
    /// Joint draws of the readings in some cells. Each cell's draws follow its
    /// <see cref="Predict(int, TVertex, CancellationToken)"/>.
    /// </summary>
    /// <param name="cells">The cells. One that is named twice is one reading.</param>
    /// <param name="count">How many draws.</param>
    /// <param name="seed">With the cells and the count, fixes the draws.</param>
    /// <param name="withNoise">Whether to draw readings, or else the field without their noise.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>A row for each draw, and a column for each cell.</returns>
    public Matrix<double> Draws(
        IEnumerable<(int Row, TVertex Vertex)> cells, int count, int seed, bool withNoise = true,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(cells);
        Cell[] named = [.. cells.Select(cell => new Cell(Checked(cell.Row), Graph.IndexOf(cell.Vertex)))];
        Cell[] distinct = [.. named.Distinct()];
        var places = distinct.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        int[] columns = Array.ConvertAll(named, cell => places[cell]);
        RequireRoom(count, named.Length);
        double[][] draws = DrawsAt(distinct, count, seed, withNoise, cancellation);
        return Matrix<double>.Build.Dense(count, named.Length, (draw, cell) => draws[draw][columns[cell]]);
    }

    /// <summary>Joint draws of whole rows: all those of the first row, then all those of the second, and so on.</summary>
    /// <param name="rowCount">The rows from the first on, which may be more than the data have.</param>
    /// <param name="count">How many draws. The k-th of each row belong together.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="withNoise">Whether to draw readings, or else the field without their noise.</param>
    /// <param name="cancellation">Stops the work.</param>
    public virtual IEnumerable<Vector<double>> Simulate(
        int rowCount, int count, int seed, bool withNoise = true, CancellationToken cancellation = default)
    {
        int size = Graph.VertexCount;
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        RequireRoom(count, (double)rowCount * size);
        Cell[] cells = [.. Enumerable.Range(0, rowCount * size).Select(at => new Cell(at / size, at % size))];
        double[][] draws = DrawsAt(cells, count, seed, withNoise, cancellation);
        return Enumerable.Range(0, rowCount)
            .SelectMany(row => draws.Select(draw => Vector<double>.Build.Dense(draw[(row * size)..((row + 1) * size)])));
    }

    /// <summary>
    /// Scores the predictions of true values that it has not seen: those in cells for which the data have no reading. The
    /// baselines are those of an evaluation, and also the <c>nearest</c> reading of the row, by the edges' lengths if they have
    /// any.
    /// </summary>
    /// <param name="truth">The true values, in the data's rows.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">No such value is given, or the rows are not the data's.</exception>
    public Evaluation Score(Readings truth, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(truth);
        return Evaluator.Against(this, truth.On(Graph), cancellation);
    }

    /// <summary>What a user should know about the estimates in the data's rows.</summary>
    public IReadOnlyList<string> Warnings(CancellationToken cancellation = default) => Warnings(0, RowCount, cancellation);

    /// <summary>What a user should know about the estimates in some rows. Each kind of warning is given once.</summary>
    public IReadOnlyList<string> Warnings(int firstRow, int rowCount, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstRow);
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        return rowCount == 0
            ? []
            : [.. Screened.Warnings.Union(WarningsIn(firstRow, Checked(checked(firstRow + rowCount - 1)) + 1, cancellation))];
    }

    /// <summary>The model and the data.</summary>
    public override string ToString() => $"{Model}; given {Data}";

    /// <summary>The predictions in one row, by position. The work is done before it returns.</summary>
    internal Func<int, Prediction> Row(int row, CancellationToken cancellation) => PredictionsOf(Checked(row), cancellation);

    /// <summary>The same for each cell's second or later reading, which may have a size of its own.</summary>
    internal virtual Func<int, Prediction> Repeats(int row, int repeat, CancellationToken cancellation) => Row(row, cancellation);

    /// <summary>The predictions of some rows, all worked out.</summary>
    internal SeriesEstimate<TVertex> Tabulate(int firstRow, int rowCount, CancellationToken cancellation)
    {
        var warnings = Warnings(firstRow, rowCount, cancellation);
        return new(Graph, [.. Enumerable.Range(firstRow, rowCount).Select(row => Row(row, cancellation))], warnings);
    }

    /// <summary>Joint draws at distinct cells, each with a value for each.</summary>
    internal abstract double[][] DrawsAt(Cell[] cells, int count, int seed, bool withNoise, CancellationToken cancellation);

    /// <summary>The warnings about the data's rows that bear on how exact the estimates are.</summary>
    internal virtual IEnumerable<string> AccuracyWarnings(CancellationToken cancellation) => Warnings(cancellation);

    /// <summary>The distribution of a weighted sum of the readings in distinct cells.</summary>
    private protected abstract Prediction SumOf(Cell[] cells, double[] weights, CancellationToken cancellation);

    private protected abstract Func<int, Prediction> PredictionsOf(int row, CancellationToken cancellation);

    /// <summary>The means in one row, before any floor.</summary>
    private protected abstract Func<int, double> MeansOf(int row, CancellationToken cancellation);

    private protected abstract IEnumerable<string> WarningsIn(int firstRow, int endRow, CancellationToken cancellation);

    private protected Prediction[] PredictionsAt(Cell[] cells, CancellationToken cancellation)
    {
        var predictions = new Prediction[cells.Length];

        // The furthest row comes first, so that a forecast is made once.
        foreach (var row in Enumerable.Range(0, cells.Length).GroupBy(i => cells[i].Row).OrderByDescending(row => row.Key))
        {
            var predict = PredictionsOf(row.Key, cancellation);
            foreach (int i in row)
                predictions[i] = predict(cells[i].Vertex);
        }

        return predictions;
    }

    /// <summary>The nearest value that a reading can have.</summary>
    private protected double Possible(double value) => IsNonNegative ? Math.Max(value, 0) : value;

    private static void RequireRoom(int count, double cells)
    {
        const string WayOut = "Ask for fewer draws, or fewer cells.";
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        MemoryBudget.Require(((16.0 * count) + 100) * cells, "Holding the draws", WayOut);
        if (Math.Max(count, 1) * cells > Array.MaxLength)
            throw new GraphFieldsException($"The draws have too many values for one table. {WayOut}");
    }

    private int Checked(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        if (row >= RowCount)
            SeriesPosterior.RequireSteps(Graph.VertexCount, Math.Min(row - RowCount, int.MaxValue - 1) + 1);
        return row;
    }
}
