using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What a learned model regresses on, and how hard it is shrunk.</summary>
/// <param name="Order">A sensor's own lags.</param>
/// <param name="Neighbours">How many other sensors.</param>
/// <param name="NeighbourOrder">Their lags.</param>
/// <param name="Ridge">
/// The ridge on a neighbour's first lag. It grows with the lag, and is a quarter for the sensor's own.
/// </param>
internal sealed record LearnedShape(int Order, int Neighbours, int NeighbourOrder, double Ridge);

/// <summary>
/// Gives each sensor coefficients of its own, as a ridge regression of what the stationary model leaves. Each innovation is then
/// regressed on those of the neighbours that come before it, which gives a sparse triangular root of their precision.
/// </summary>
internal sealed class LearnedFit
{
    /// <summary>
    /// The nearest sensors that are ranked by the correlation of their innovations. Cross-validation of one step ahead then
    /// chooses how many of them to use, and at how many lags, within the limits below.
    /// </summary>
    private const int Candidates = 32;

    private const int MaxNeighbours = 24, MaxNeighbourOrder = 3, InnovationNeighbours = 16;
    private const int Folds = 4, SampledSensors = 64;

    private readonly Workers workers;

    // For each sensor, those nearby in the order of how much their innovations say about its own.
    private readonly int[][] neighbours;

    /// <summary>Ranks the neighbours, and chooses the shape by cross-validation of one step ahead.</summary>
    public LearnedFit(Topology sensors, Autoregression stationary, Series z, Series completed, Workers workers)
    {
        this.workers = workers;
        int first = StationaryFit.MaxOrder(z.Rows);
        var errors = StationaryFit.Apply(stationary.Innovations, completed, first, workers);
        double[] sizes = [.. Enumerable.Range(0, z.Count).Select(i => TensorPrimitives.SumOfSquares<double>(errors[i]) + 1e-300)];
        double Tie(int i, int j) => (Math.Pow(TensorPrimitives.Dot<double>(errors[i], errors[j]), 2)
            + Math.Pow(TensorPrimitives.Dot<double>(errors[i][1..], errors[j][..^1]), 2)) / sizes[j];
        neighbours = new int[z.Count][];
        workers.For(z.Count, i =>
            neighbours[i] = [.. SensorGraph.Around(sensors, [i], Candidates + 1).Skip(1)
                .OrderByDescending(j => Tie(i, j)).Take(MaxNeighbours)]);
        Shape = Choose(z, completed, errors, first);
    }

    public LearnedShape Shape { get; }

    /// <param name="stationary">The model that it is shrunk toward.</param>
    /// <param name="z">The departures, with their gaps.</param>
    /// <param name="completed">The same with a draw in the gaps.</param>
    public Autoregression Fit(Autoregression stationary, Series z, Series completed)
    {
        int first = StationaryFit.MaxOrder(z.Rows);
        var errors = StationaryFit.Apply(stationary.Innovations, completed, first, workers);
        var rows = new LaggedTerm[z.Count][];
        workers.For(z.Count, i =>
        {
            var terms = Terms(i, Shape);
            double[] products = LagRegression.Products(Columns(i, terms, errors, completed), z.ReadRows(i, first));
            double[] values = LagRegression.Solve(products, [.. Enumerable.Range(1, terms.Length)], column =>
                Ridge(i, terms[column - 1], Shape));
            rows[i] = LaggedMatrix.Merge(
                terms.Select((term, j) => term with { Value = values[j] }).Concat(stationary.Coefficients.Rows[i]));
        });

        var coefficients = Autoregression.Stable(new(rows));
        errors = StationaryFit.Apply(new Autoregression(coefficients, stationary.Root).Innovations, completed, first, workers);
        double typical = Math.Max(Loops.Dot(errors.Values, errors.Values) / ((double)z.Count * (z.Rows - first)), 1e-8);
        var root = new LaggedTerm[z.Count][];
        workers.For(z.Count, i => root[i] = RootRow(i, errors, z.ReadRows(i, first), typical));
        return new(coefficients, new(root));
    }

    private static double Ridge(int sensor, LaggedTerm term, LearnedShape shape) =>
        shape.Ridge * term.Lag / (term.Source == sensor ? 4 : 1);

    private static (double[], int)[] Columns(int sensor, LaggedTerm[] terms, Series target, Series regressors) =>
        [(target.Values, sensor * target.Rows),
            .. terms.Select(term => (regressors.Values, (term.Source * regressors.Rows) - term.Lag))];

    private LaggedTerm[] Terms(int sensor, LearnedShape shape) =>
    [
        .. Enumerable.Range(1, shape.Order).Select(lag => new LaggedTerm(sensor, lag, 0)),
        .. from other in neighbours[sensor].Take(shape.Neighbours)
           from lag in Enumerable.Range(1, shape.NeighbourOrder)
           select new LaggedTerm(other, lag, 0),
    ];

    private LaggedTerm[] RootRow(int sensor, Series errors, int[] times, double typical)
    {
        // Each coefficient has a prior standard deviation of about 0.15, and the variance five rows' worth of the typical one.
        const double PriorRows = 45, TypicalRows = 5;
        LaggedTerm[] terms = [.. neighbours[sensor].Take(InnovationNeighbours).Where(other => other < sensor)
            .Select(other => new LaggedTerm(other, 0, 0))];
        double[] products = LagRegression.Products(Columns(sensor, terms, errors, errors), times);
        int[] columns = [.. Enumerable.Range(1, terms.Length)];
        double[] values = LagRegression.Solve(products, columns, column =>
            PriorRows * products[column * (terms.Length + 2)] / (times.Length + 1));
        double weight = 1 / Math.Sqrt(
            (LagRegression.Squares(products, columns, values) + (TypicalRows * typical)) / (times.Length + TypicalRows));
        return LaggedMatrix.Merge(
            terms.Select((term, j) => term with { Value = -weight * values[j] }).Append(new(sensor, 0, weight)));
    }

    private LearnedShape Choose(Series z, Series completed, Series errors, int first)
    {
        int[] sample = Series.Spread(z.Count, SampledSensors);
        var widest = new LearnedShape(first, MaxNeighbours, Math.Min(first, MaxNeighbourOrder), 0);
        var tested = new double[sample.Length][][];
        var trained = new double[sample.Length][][];
        workers.For(sample.Length, i =>
        {
            // Folds are long stretches, since departures last.
            var columns = Columns(sample[i], Terms(sample[i], widest), errors, completed);
            var times = z.ReadRows(sample[i], first).ToLookup(time => (int)((long)time * 3 * Folds / z.Rows % Folds));
            tested[i] = [.. Enumerable.Range(0, Folds).Select(fold => LagRegression.Products(columns, [.. times[fold]]))];
            trained[i] = [.. Enumerable.Range(0, Folds)
                .Select(fold => ChebyshevSeries.Sum([.. tested[i].Where((_, other) => other != fold)]))];
        });

        Dictionary<LearnedShape, double> known = [];
        double Error(LearnedShape shape)
        {
            if (known.TryGetValue(shape, out double error))
                return error;
            var sums = new double[sample.Length];
            workers.For(sample.Length, i =>
            {
                var all = Terms(sample[i], widest);
                int[] columns = Array.ConvertAll(Terms(sample[i], shape), term => 1 + Array.IndexOf(all, term));
                for (int fold = 0; fold < Folds; fold++)
                {
                    double[] values = LagRegression.Solve(trained[i][fold], columns, column =>
                        Ridge(sample[i], all[column - 1], shape));
                    sums[i] += LagRegression.Squares(tested[i][fold], columns, values);
                }
            });

            // A term must earn a little, since each slows everything after.
            return known[shape] = sums.Sum() * (1 + (2e-5 * (shape.Order + (shape.Neighbours * shape.NeighbourOrder))));
        }

        var best = new LearnedShape(Math.Min(first, 2), 8, 1, 100);
        for (int sweep = 0; sweep < 2; sweep++)
        {
            best = ((double[])[1, 3, 10, 30, 100, 300, 1000, 3000]).Select(ridge => best with { Ridge = ridge }).MinBy(Error)!;
            best = ((int[])[0, 2, 4, 8, 12, 16, MaxNeighbours]).Select(count => best with { Neighbours = count }).MinBy(Error)!;
            best = Enumerable.Range(1, widest.NeighbourOrder).Select(order => best with { NeighbourOrder = order }).MinBy(Error)!;
            best = ((int[])[1, 2, 4, 6, 8]).Where(order => order <= first).Select(order => best with { Order = order })
                .MinBy(Error)!;
        }

        return best;
    }
}
