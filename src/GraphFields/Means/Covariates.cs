using static System.FormattableString;

namespace GraphFields;

/// <summary>Named numbers at the vertices, such as a speed limit, on which the mean depends linearly.</summary>
public sealed class Covariates
{
    private readonly double[][] columns;

    // For each column, the vertices that its positions stand for; null if it names no graph.
    private readonly VertexOrder?[] orders;

    private Covariates(string[] names, double[][] columns, VertexOrder?[] orders) =>
        (Names, this.columns, this.orders) = (Array.AsReadOnly(names), columns, orders);

    /// <summary>No covariates.</summary>
    public static Covariates None { get; } = new([], [], []);

    /// <summary>The covariates' names, in the order they were added.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// These covariates and one more, whose values name no graph and so follow the order of the one they are used on. NaN marks an
    /// unknown value: a fit needs values only where there are readings, but an estimate needs one wherever it is made.
    /// </summary>
    public Covariates With(string name, ReadOnlySpan<double> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name == Trend.InterceptName || Names.Contains(name))
            throw new GraphFieldsException($"The mean already has a term named \"{name}\". Give the covariate another name.");
        for (int i = 0; i < values.Length; i++)
        {
            if (Math.Abs(values[i]) > ReadingsBuilder.MaxMagnitude)
                throw new GraphFieldsException(
                    Invariant($"A covariate must be finite, but {name} is {values[i]} at position {i}. ")
                    + "Use NaN where it is unknown.");
        }

        return new([.. Names, name], [.. columns, values.ToArray()], [.. orders, null]);
    }

    /// <summary>
    /// These covariates and one more, with its value at each vertex of a graph; NaN where it is unknown. On any other graph it is
    /// matched by vertex.
    /// </summary>
    public Covariates With<TVertex>(string name, FieldGraph<TVertex> graph, Func<TVertex, double> valueAt)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(valueAt);
        var more = With(name, [.. graph.Vertices.Select(valueAt)]);
        return new([.. more.Names], more.columns, [.. orders, graph.Order]);
    }

    /// <summary>A covariate's value at each vertex.</summary>
    public ReadOnlySpan<double> Values(string name) => Column(name);

    internal static GraphFieldsException Unknown(string name, string vertex) =>
        new($"The mean at vertex \"{vertex}\" depends on the covariate {name}, which is unknown there. "
            + "Give it a value, or leave the covariate out.");

    internal double[] Column(string name)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (Names[i] == name)
                return columns[i];
        }

        throw new GraphFieldsException(
            $"The mean depends on the covariate \"{name}\", which was not given. Supply it with the data.");
    }

    /// <summary>The same covariates in a graph's order. They are unknown at any vertex that their own graph lacks.</summary>
    internal Covariates On<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (Array.TrueForAll(orders, order => order == graph.Order))
            return this;
        var matched = new double[columns.Length][];
        for (int i = 0; i < matched.Length; i++)
        {
            matched[i] = orders[i]?.PositionsIn(graph) is { } positions ? Moved(columns[i], positions, graph.VertexCount) : columns[i];
            if (matched[i].Length != graph.VertexCount)
            {
                throw new ArgumentException(
                    Invariant($"The covariate {Names[i]} has {matched[i].Length} values, ")
                    + Invariant($"and the graph has {graph.VertexCount} vertices."));
            }
        }

        return new([.. Names], matched, Array.ConvertAll(orders, VertexOrder? (_) => graph.Order));
    }

    /// <summary>
    /// These covariates, with the values of newer ones of the same names wherever those are known; themselves if none changes.
    /// Both must be in one order.
    /// </summary>
    internal Covariates UpdatedBy(Covariates newer)
    {
        double[] Updated(double[] own, int index) => newer.Names.Contains(Names[index])
            ? [.. own.Zip(newer.Column(Names[index]), (old, value) => double.IsNaN(value) ? old : value)]
            : own;
        double[][] updated = [.. columns.Select(Updated)];
        return updated.Zip(columns).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second))
            ? this
            : new([.. Names], updated, orders);
    }

    /// <summary>The values at some vertices, numbered in that order.</summary>
    internal Covariates At(int[] vertices) =>
        new([.. Names],
            [.. columns.Select(column => Array.ConvertAll(vertices, v => column[v]))], new VertexOrder?[columns.Length]);

    private static double[] Moved(double[] values, int[] positions, int vertexCount)
    {
        var moved = new double[vertexCount];
        Array.Fill(moved, double.NaN);
        for (int i = 0; i < positions.Length; i++)
        {
            if (positions[i] >= 0)
                moved[positions[i]] = values[i];
        }

        return moved;
    }
}
