using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Checks a field against readings.</summary>
public static class FieldChecking
{
    private const int LeastDraws = 39, MostDraws = 99_999;

    /// <summary>
    /// Compares the periodogram of the residuals, in bands, with those of readings that are simulated from the field with the
    /// same gaps, repeats and noise. Real and simulated readings alike lose the mean's terms by least squares, so its
    /// coefficients are not checked, unless the intercept is exactly 0.
    /// </summary>
    /// <param name="field">The field, not conditioned on anything.</param>
    /// <param name="readings">The readings, with each row an independent draw.</param>
    /// <param name="seed">Fixes the simulation.</param>
    /// <param name="draws">
    /// How many sets of readings to simulate, from 39 to 99,999. By default 999, falling to 39 as vertices times rows grows.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">
    /// There are too few readings, or the field is a posterior or has no prior samples.
    /// </exception>
    public static FitCheck Check<TVertex>(this GraphField<TVertex> field, Readings readings, int seed = 0, int? draws = null,
        CancellationToken cancellation = default)
        where TVertex : notnull => Check(field, readings, seed, draws, new SpectralOptions(), cancellation);

    internal static FitCheck Check<TVertex>(this GraphField<TVertex> field, Readings readings, int seed, int? draws,
        SpectralOptions options, CancellationToken cancellation)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        readings = field.Usable(readings);
        if (draws is < LeastDraws or > MostDraws)
        {
            throw new ArgumentOutOfRangeException(
                nameof(draws), draws, Invariant($"A check takes from {LeastDraws} to {MostDraws:N0} draws."));
        }

        if (field.IsPosterior)
            throw new GraphFieldsException("A posterior has already seen readings. Check the field as it was before Given.");
        var rows = new ResidualRows(readings, vertex => field.Prior.Means[vertex]);
        int[] read = [.. rows.Vertices.SelectMany(row => row)];
        var terms = new MeanTerms(
            [.. field.Trend.Intercept != 0 ? [Trend.InterceptName] : Array.Empty<string>(), .. field.Trend.Coefficients.Keys],
            field.Trend.Covariates, read, field.Graph.VertexCount, field.Graph.Index.IdOf);
        if (rows.Count <= terms.Count)
            throw new GraphFieldsException("A check needs more readings than the mean has terms, or no residual is left.");

        if (field.Components.OfType<SpectralComponent>().FirstOrDefault() is { } spectral)
            options = options with { Operator = spectral.Operator, Weighting = spectral.Weighting };
        var w = options.OperatorOn(field.Graph.Topology);
        var workers = new Workers(options.Threads, cancellation);
        SpectralBasis basis = options.Diagonalises(w) ? new AtomBasis(w, cancellation) : new MomentBasis(w, Degree(w));

        // A band needs a few degrees of freedom beyond the mean's, and at least one sensor's share of the spectrum.
        double[] weights = rows.Weights(), measure = basis.Diagonal(weights, ProbeEstimate.Batch, workers).Mean;
        double leastMass = Math.Max((2.5 + terms.Count) / rows.Count, 0.5 / weights.Count(weight => weight > 0));
        double[] edges = CheckBands.Edges(basis, measure, leastMass);
        double[][] windows = [.. edges.Zip(edges.Skip(1), basis.Band)];
        double[] masses = Array.ConvertAll(windows, window => ChebyshevSeries.Integrate(window, measure));

        int count = draws ?? DefaultDraws((double)w.Size * rows.RowCount);
        var tables = Simulate(field.Prior, rows, seed, count, workers).Prepend(rows.Values)
            .Select(table => WithoutMean(table, terms, read));
        double[][] values = [.. rows.Periodograms(tables, basis, workers).Select(periodogram =>
            windows.Zip(masses, (window, mass) => Math.Max(ChebyshevSeries.Integrate(window, periodogram), 0) / mass).ToArray())];
        CheckedBand[] bands = [.. masses.Select((mass, band) =>
        {
            var (expected, lower, upper) = BootstrapTest.Envelope([.. values.Skip(1).Select(draw => draw[band])]);
            return new CheckedBand(edges[band], edges[band + 1], mass, values[0][band], expected, lower, upper);
        })];
        return new(w.Kind, w.Weighting, bands, BootstrapTest.PValue(values), count);
    }

    /// <summary>
    /// Takes the mean's terms out of a table, in place. What is left does not depend on their coefficients, so real and simulated
    /// readings are alike however those were estimated.
    /// </summary>
    private static double[][] WithoutMean(double[][] table, MeanTerms terms, int[] read)
    {
        double[] coefficients = terms.Regress(read, [.. table.SelectMany(row => row)]);
        int next = 0;
        foreach (double[] row in table)
        {
            for (int i = 0; i < row.Length; i++)
                row[i] -= terms.Combine(coefficients, read[next++]);
        }

        return table;
    }

    /// <summary>One less than a multiple of 20, so that a p-value can be exactly 5%.</summary>
    private static int DefaultDraws(double valuesPerDraw) =>
        Math.Max((20 * (int)Math.Min(4e5 / valuesPerDraw, 50)) - 1, LeastDraws);

    /// <summary>Under the Laplacian, a few heavy edges crowd the spectrum against its top, which needs finer windows.</summary>
    private static int Degree(OperatorMatrix w) => (int)Math.Clamp(128 / Math.Sqrt(w.TypicalGap), 128, 1024);

    /// <summary>Tables of residuals from the field, a few at a time. Their random streams are not those of its samples.</summary>
    private static IEnumerable<double[][]> Simulate(FieldPrior field, ResidualRows rows, int seed, int count, Workers workers) =>
        Enumerable.Range(0, count).Chunk(Math.Max(8 / rows.RowCount, 1)).SelectMany(batch =>
        {
            var drawn = new double[batch.Length * rows.RowCount][];
            workers.For(drawn.Length, at =>
            {
                int row = at % rows.RowCount;
                var random = new NormalStream(seed, ~((batch[0] * rows.RowCount) + at));
                double[] truth = field.Engine.Sample(random, workers.Cancellation);
                double[] read = drawn[at] = random.Next(rows.Vertices[row].Length);
                for (int i = 0; i < read.Length; i++)
                    read[i] = truth[rows.Vertices[row][i]] + (read[i] * Math.Sqrt(field.Noise / rows.Repeats[row][i]));
            });
            return drawn.Chunk(rows.RowCount);
        });
}
