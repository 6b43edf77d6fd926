namespace GraphFields;

/// <summary>
/// Chooses a Markov field from readings, after Verzelen, <i>Data-driven neighborhood selection of a Gaussian field</i>.
/// </summary>
public static class NeighbourhoodSelection
{
    /// <summary>
    /// Regresses each reading on its neighbours, over the valid fields of nested neighbourhoods, and chooses among them by a
    /// penalty.
    /// A <see cref="FieldGraph.Lattice"/> is taken for a window on the infinite lattice, whose unread vertices are holes.
    /// </summary>
    /// <param name="graph">The graph.</param>
    /// <param name="readings">The readings, without noise. Each row is a replicate.</param>
    /// <param name="options">The classes of neighbours, and the rule.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">The readings are too few, or have nothing random in them.</exception>
    public static NeighbourhoodSelection<TVertex> SelectNeighbourhood<TVertex>(
        this FieldGraph<TVertex> graph, Readings readings, SelectionOptions? options = null,
            CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        (options ??= new()).Validate();
        readings = readings.On(graph);
        options = options with { Covariates = options.Covariates.On(graph) };
        if (readings.Count < 2)
            throw new GraphFieldsException(
                $"A selection needs readings at many vertices, and there {(readings.Count == 1 ? "is one" : "are none")}.");

        var mean = new MeanDesign(readings, options.Intercept, options.Covariates, graph.Index.IdOf);
        var terms = new OrderedDictionary<string, double>(
            mean.Names.Zip(mean.Coefficients(new double[mean.Count]), KeyValuePair.Create));
        terms.Remove(Trend.InterceptName, out double intercept);
        var rows = Enumerable.Range(0, readings.RowCount).Where(row => !readings.Values(row).IsEmpty)
            .Select(row => Residuals(readings, row, mean));
        var selector = new Selector(NeighbourhoodFamily.Of(graph.Topology, options, cancellation), rows, options, cancellation);
        return new(graph, selector, new Trend(intercept, terms, options.Covariates));
    }

    private static double[] Residuals(Readings readings, int index, MeanDesign mean)
    {
        var row = new AveragedRow(readings, index);
        var values = new double[readings.VertexCount];
        Array.Fill(values, double.NaN);
        for (int site = 0; site < row.Vertices.Length; site++)
        {
            // What is left of a constant after its mean is rounding, not a field.
            double residual = row.Means[site] - mean.Fitted(row.Vertices[site]);
            values[row.Vertices[site]] = Math.Abs(residual) > 1e-15 * Math.Abs(row.Means[site]) ? residual : 0;
        }

        return values;
    }
}
