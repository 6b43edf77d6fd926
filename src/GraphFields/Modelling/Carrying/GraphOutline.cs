using static System.FormattableString;

namespace GraphFields;

/// <summary>Enough of a model's graph to name what differs in another, at one number for each vertex.</summary>
/// <param name="IdOf">Names a vertex.</param>
/// <param name="EdgeCount">The number of edges.</param>
/// <param name="Signatures">For each vertex, a checksum of its neighbours, and of the weights that the model uses.</param>
internal sealed record GraphOutline(Func<int, string> IdOf, int EdgeCount, double[] Signatures)
{
    /// <summary>Edges add in the graph's order, so a signature may differ in its last bits.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Stands for the logarithm of a weight of 0. That of any positive number is greater.</summary>
    private const double LeastLogWeight = -1000;

    private const int NamedVertices = 3;

    public static GraphOutline Of<TVertex>(Model<TVertex> model)
        where TVertex : notnull
    {
        var graph = model.Graph;
        int[] labels = [.. Enumerable.Range(0, graph.VertexCount)];
        return new(graph.Index.IdOf, graph.EdgeCount, Sign(graph.Topology, labels, Weightings(model)));
    }

    /// <summary>The weighting of each component of each of a model's fields.</summary>
    public static EdgeWeighting[] Weightings<TVertex>(Model<TVertex> model)
        where TVertex : notnull
    {
        IEnumerable<FieldComponent> components = model switch
        {
            IndependentModel<TVertex> rows => rows.Field.Components,
            TemporalModel<TVertex> { Fit.Borrowed: var (levels, swings) } => levels.Components.Concat(swings.Components),
            _ => [],
        };
        return [.. components.Select(component => (component as SpectralComponent)?.Weighting ?? EdgeWeighting.None)];
    }

    public static GraphFieldsException MissingColumn(string column) => new(
        $"The model's weights come from the column \"{column}\", which this graph lacks. Add that column, or fit again.");

    /// <summary>What differs in a graph, a sentence each; empty if nothing does.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="positions">For each vertex of the outline, its position in the graph or −1.</param>
    /// <param name="weightings">The model's <see cref="Weightings"/>.</param>
    public List<string> Differences<TVertex>(FieldGraph<TVertex> graph, int[] positions, EdgeWeighting[] weightings)
        where TVertex : notnull
    {
        var columns = weightings.Select(weighting => weighting.Column).OfType<string>();
        if (columns.Except(graph.EdgeColumns).FirstOrDefault() is { } absent)
            throw MissingColumn(absent);
        int[] old = [.. Enumerable.Range(0, positions.Length)];
        int[] labels = PortableField.Moved(old, positions, graph.VertexCount, absent: -1);
        double[] signatures = Sign(graph.Topology, labels, weightings);
        bool IsRewired(int vertex) =>
            positions[vertex] >= 0 && Math.Abs(signatures[positions[vertex]] - Signatures[vertex]) > Rounding;

        List<string> differences = [];
        Add("New nodes", [.. Enumerable.Range(0, labels.Length).Where(vertex => labels[vertex] < 0)], graph.Index.IdOf);
        Add("Nodes that are gone", Array.FindAll(old, vertex => positions[vertex] < 0), IdOf);
        Add("Nodes whose edges or weights differ", Array.FindAll(old, IsRewired), IdOf);
        if (graph.EdgeCount != EdgeCount)
            differences.Add(Invariant($"Edges: {graph.EdgeCount}, where the model's graph had {EdgeCount}."));
        return differences;

        void Add(string kind, int[] vertices, Func<int, string> idOf)
        {
            string names = string.Join(", ", vertices.Take(NamedVertices).Select(vertex => $"\"{idOf(vertex)}\""));
            string more = vertices.Length > NamedVertices ? ", ..." : "";
            if (vertices.Length > 0)
                differences.Add(Invariant($"{kind}: {vertices.Length} ({names}{more})."));
        }
    }

    // Each neighbour adds a pseudo-random number that follows from its label, and another times the logarithm of each weight.
    private static double[] Sign(Topology graph, int[] labels, EdgeWeighting[] weightings)
    {
        double[][] weights = [.. weightings.Where(weighting => weighting.Column is not null).Select(graph.Weights)];
        var signatures = new double[graph.VertexCount];
        foreach (var (source, target, entry) in graph.Edges())
        {
            for (int kind = 0; kind <= weights.Length; kind++)
            {
                double value = kind == 0 ? 1 : Math.Max(Math.Log(weights[kind - 1][entry]), LeastLogWeight);
                signatures[source] += value * Factor(labels[target], kind);
                signatures[target] += value * Factor(labels[source], kind);
            }
        }

        return signatures;
    }

    /// <summary>A number from 1 to 2.</summary>
    private static double Factor(int label, int kind) =>
        1 + (BitMixing.Mix(((ulong)(label + 2) << 32) + (ulong)kind) / (double)ulong.MaxValue);
}
