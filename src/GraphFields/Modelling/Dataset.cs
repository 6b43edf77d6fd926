namespace GraphFields;

/// <summary>Makes datasets.</summary>
public static class Dataset
{
    /// <summary>A snapshot: readings at some vertices, such as a dictionary of them. NaN is a gap.</summary>
    public static Dataset<TVertex> From<TVertex>(FieldGraph<TVertex> graph, IEnumerable<KeyValuePair<TVertex, double>> readings)
        where TVertex : notnull => From(graph, Readings.From(graph, readings));

    /// <summary>Rows of readings. They are independent replicates unless they are given a timeline.</summary>
    /// <exception cref="ArgumentException">The graph lacks a vertex that is read.</exception>
    public static Dataset<TVertex> From<TVertex>(FieldGraph<TVertex> graph, Readings readings)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(readings);
        return new(graph, readings.On(graph), Covariates.None, timeline: null, rowNames: null, isRaster: false);
    }

    /// <summary>One row without readings. A model that is given it says what it expects before any.</summary>
    public static Dataset<TVertex> Empty<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull => From(graph, Array.Empty<KeyValuePair<TVertex, double>>());
}
