using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Fits z_t = Σ a_k(W) z_t−k + ε_t, with (I − θW) ε_t = σ × white noise. The a_k are polynomials for the first two lags, and
/// constants after. Only readings are regressed. Their gaps among the regressors hold a posterior draw, which makes repeated fits
/// a stochastic EM algorithm.
/// </summary>
internal sealed class StationaryFit
{
    private const int SpatialLags = 2, TraceDegree = 64;

    /// <summary>A few parameters need no more readings than this.</summary>
    private const int EnoughCells = 1_000_000;

    private readonly OperatorMatrix w;
    private readonly Workers workers;
    private readonly double[] traces;

    // I, W and, on a sparse graph, W², with W scaled so that its top eigenvalue is 1.
    private readonly LaggedMatrix[] powers;

    public StationaryFit(OperatorMatrix w, Workers workers)
    {
        (this.w, this.workers) = (w, workers);
        traces = new SpectralTraces(w, null).Moments(TraceDegree, ProbeEstimate.Batch, workers).Mean;
        bool isSparse = w.Graph.Hops[2].Pattern.EntryCount <= 20L * w.Size;
        powers = [.. Enumerable.Range(0, isSparse ? 3 : 2).Select(power => Power(w, power))];
    }

    /// <summary>The longest memory that a series of that many rows is given.</summary>
    public static int MaxOrder(int rows) => Math.Clamp(rows / 12, 1, Autoregression.MaxOrder);

    public static LaggedMatrix Power(OperatorMatrix w, int power)
    {
        var pattern = w.Graph.Hops[power].Pattern;
        double[] values = w.Polynomial(
            Polynomial.Product([.. Enumerable.Repeat(new Polynomial(1 / w.Top, -1 / w.Top), power)]), power);
        return new([.. Enumerable.Range(0, w.Size).Select(i => LaggedMatrix.Merge(
            Enumerable.Range(pattern.RowStarts[i], pattern.Row(i).Length)
                .Select(entry => new LaggedTerm(pattern.Columns[entry], 0, values[entry]))))]);
    }

    /// <summary>A first model, from the pairs of readings that follow each other: every sensor alone, with one lag.</summary>
    public static Autoregression Start(Series z)
    {
        double products = 0.5, squares = 1;
        for (int sensor = 0; sensor < z.Count; sensor++)
        {
            var own = z[sensor];
            for (int time = 1; time < own.Length; time++)
            {
                if (own[time] * own[time - 1] is var product && !double.IsNaN(product))
                    (products, squares) =
                        (products + product, squares + (((own[time] * own[time]) + (own[time - 1] * own[time - 1])) / 2));
            }
        }

        double memory = Math.Clamp(products / squares, -0.99, 0.999);
        LaggedMatrix Diagonal(int lag, double value) =>
            new([.. Enumerable.Range(0, z.Count).Select(i => (LaggedTerm[])[new(i, lag, value)])]);
        return new(Diagonal(1, memory), Diagonal(0, 1 / Math.Sqrt(1 - (memory * memory))));
    }

    /// <summary>A map times a series without gaps, from a row on.</summary>
    public static Series Apply(LaggedMatrix matrix, Series x, int first, Workers workers)
    {
        var result = new Series(x.Count, x.Rows);
        workers.For(x.Count, sensor => matrix.Multiply(sensor, x, first, result[sensor]));
        return result;
    }

    /// <param name="z">The departures, with their gaps.</param>
    /// <param name="completed">The same with a draw in the gaps.</param>
    /// <returns>The model, and its parameters by name.</returns>
    public (Autoregression Model, OrderedDictionary<string, double> Parameters) Fit(Series z, Series completed)
    {
        int most = MaxOrder(z.Rows);
        (int Lag, int Power)[] terms = [(0, 0), .. from lag in Enumerable.Range(1, most)
                                                  from power in Enumerable.Range(0, lag <= SpatialLags ? powers.Length : 1)
                                                  select (lag, power)];
        int[] sensors = Series.Spread(z.Count, Math.Max(EnoughCells / z.Rows, 100));
        var parts = new double[sensors.Length][];
        var counts = new int[sensors.Length];
        workers.For(sensors.Length, i =>
        {
            double[][] spread = Array.ConvertAll(powers, _ => new double[z.Rows]);
            for (int power = 0; power < powers.Length; power++)
                powers[power].Multiply(sensors[i], completed, 0, spread[power]);
            int[] times = z.ReadRows(sensors[i], most);
            (parts[i], counts[i]) =
                (LagRegression.Products(Array.ConvertAll(terms, term => (spread[term.Power], -term.Lag)), times), times.Length);
        });

        // BIC, but a parameter must also remove a two-thousandth of the error, since each lag slows everything after.
        double[] products = ChebyshevSeries.Sum(parts);
        double count = Math.Max(counts.Sum(), 2), charge = Math.Max(Math.Log(count), count / 2000);
        var (columns, values) = (from order in Enumerable.Range(1, most)
                                 from degree in Enumerable.Range(0, powers.Length)
                                 let used = Enumerable.Range(1, terms.Length - 1)
                                     .Where(c => terms[c].Lag <= order && terms[c].Power <= degree).ToArray()
                                 select (Columns: used, Values: LagRegression.Solve(products, used, _ => 1e-3)))
            .MinBy(fit =>
                (count * Math.Log(LagRegression.Squares(products, fit.Columns, fit.Values))) + (charge * fit.Columns.Length));

        var coefficients = Autoregression.Stable(new([.. Enumerable.Range(0, z.Count).Select(i => LaggedMatrix.Merge(
            columns.SelectMany((column, j) => powers[terms[column].Power].Rows[i].Select(term =>
                new LaggedTerm(term.Source, terms[column].Lag, term.Value * values[j])))))]));
        var (theta, variance) = Innovations(new Autoregression(coefficients, powers[0]), completed, most);
        var root = new LaggedMatrix([.. powers[1].Rows.Select((row, i) => LaggedMatrix.Merge(
            row.Select(term => term with { Value = -theta * term.Value / Math.Sqrt(variance) })
                .Append(new(i, 0, 1 / Math.Sqrt(variance)))))]);

        var parameters = new OrderedDictionary<string, double>(columns.Select((column, j) => KeyValuePair.Create(
            FormattableString.Invariant($"lag{terms[column].Lag}{((string[])["", ".w", ".w2"])[terms[column].Power]}"),
            values[j])))
        { ["theta"] = theta, ["scale"] = variance };
        return (new(coefficients, root), parameters);
    }

    /// <summary>θ and σ² by maximum likelihood.</summary>
    private (double Theta, double Variance) Innovations(Autoregression plain, Series completed, int first)
    {
        Series errors = Apply(plain.Innovations, completed, first, workers), spread = Apply(powers[1], errors, 0, workers);
        double own = Loops.Dot(errors.Values, errors.Values), mixed = Loops.Dot(errors.Values, spread.Values),
            other = Loops.Dot(spread.Values, spread.Values);
        double Variance(double theta) =>
            Math.Max(
                (own - (2 * theta * mixed) + (theta * theta * other)) / ((double)errors.Count * (errors.Rows - first)), 1e-8);
        double best = other == 0 ? 0 : Enumerable.Range(-190, 387).Select(step => step / 200.0).MinBy(theta =>
            (w.Size * Math.Log(Variance(theta)))
            - (2 * ChebyshevSeries.Integrate(
                ChebyshevSeries.Truncate(x => Math.Log(1 - (theta * x / w.Top)), w.Interval, TraceDegree), traces)));
        return (best, Variance(best));
    }
}
