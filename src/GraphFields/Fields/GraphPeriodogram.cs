using System.Numerics.Tensors;

namespace GraphFields;

/// <summary>How the variance of readings is spread over the spectrum of W.</summary>
public static class GraphPeriodogram
{
    /// <summary>
    /// The measure I for which ∫g dI = XᵀK_n(g)X/m, averaged over the rows that have readings. X is a row less its mean, at the m
    /// vertices that it reads, and K_n(g) is the whole graph's g(W) at those vertices. Readings of one vertex in one row are
    /// averaged first. Gaps move power between bands, and that is not corrected.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="readings">The readings.</param>
    /// <param name="mean">
    /// The mean to subtract, such as a fitted field's, or <c>new Trend(0)</c> for none. By default it is one number: the mean of
    /// all the readings.
    /// </param>
    /// <param name="options">The operator, and the degree on a large graph. No random probes are used.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">There is no reading, or a covariate is unknown where there is one.</exception>
    public static SpectralMeasure Periodogram<TVertex>(this FieldGraph<TVertex> graph, Readings readings, Trend? mean = null,
        SpectralOptions? options = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        readings = readings.On(graph);
        options ??= new();
        mean ??= new(TensorPrimitives.Sum(readings.AllValues) / Math.Max(readings.Count, 1));
        mean = mean.On(graph);
        double[] means = mean.Values(graph.VertexCount);
        var rows = new ResidualRows(readings, vertex => double.IsNaN(means[vertex])
            ? throw Covariates.Unknown(
                mean.Coefficients.Keys.First(name => double.IsNaN(mean.Covariates.Column(name)[vertex])),
                graph.Index.IdOf(vertex))
            : means[vertex]);
        double meanSquare = rows.Values.Average(row => TensorPrimitives.SumOfSquares<double>(row) / row.Length);
        return new(options.OperatorOn(graph.Topology), options, meanSquare,
            (basis, workers) => ProbeEstimate.Exact(rows.Periodograms([rows.Values], basis, workers).Single()), cancellation);
    }
}
