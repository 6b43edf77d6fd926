namespace GraphFields;

/// <summary>Applies a model to a graph that has changed since it was fitted.</summary>
public static class ModelCarrying
{
    /// <summary>
    /// The model on a graph with other vertices, edges or weights, matched by vertex. A field's parameters are restated so that
    /// its covariance far from the changes stays as it was. Sensors keep their levels, profiles and dynamics, those that are gone
    /// are taken out, and new vertices are estimated from the rest. On an unchanged graph, in any order, the numbers are the
    /// same.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="graph">The graph as it is now.</param>
    /// <param name="covariates">
    /// Values for the new vertices, which also replace the model's wherever they are not NaN. They may come with the data
    /// instead.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">
    /// The graph lacks the model's weight column or all its sensors, the density is not valid on it, or the model has a Markov
    /// component.
    /// </exception>
    public static CarriedModel<TVertex> CarryTo<TVertex>(
        this Model<TVertex> model, FieldGraph<TVertex> graph, Covariates? covariates = null,
            CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(graph);
        int[] positions = [.. model.Graph.Vertices.Select(graph.Index.Find)];
        var differences = GraphOutline.Of(model).Differences(graph, positions, GraphOutline.Weightings(model));
        var target = new CarryTarget<TVertex>(graph, differences, covariates, EngineOn(graph, model), cancellation);
        Model<TVertex> carried = model is IndependentModel<TVertex> rows
            ? new IndependentModel<TVertex>(Carried(rows.Rows, positions, target), rows.IsNonNegative)
            : PortableSeries.Of(((TemporalModel<TVertex>)model).Fit, positions, target).On(target);
        return target.Result(carried.WithScreen(model.ReadingScreen));
    }

    private static RowModel<TVertex> Carried<TVertex>(RowModel<TVertex> rows, int[] positions, CarryTarget<TVertex> target)
        where TVertex : notnull
    {
        var covariates = PortableField.Carried(rows.Covariates, positions, target);
        var columns = (rows.Encoding?.Encode(covariates) ?? covariates).On(target.Graph);
        return rows.WithFields(field => PortableField.Of(field, positions, target).On(target, columns), covariates);
    }

    /// <summary>A forced engine stays, unless it needs a torus and the graph is no longer one.</summary>
    private static FieldEngine EngineOn<TVertex>(FieldGraph<TVertex> graph, Model<TVertex> model)
        where TVertex : notnull
    {
        var field = (model as IndependentModel<TVertex>)?.Field ?? ((TemporalModel<TVertex>)model).Fit.Borrowed?.Swings;
        var forced = field?.Prior.Requested ?? FieldEngine.Automatic;
        return forced == FieldEngine.Fourier && !graph.Topology.IsTorus ? FieldEngine.Automatic : forced;
    }
}
