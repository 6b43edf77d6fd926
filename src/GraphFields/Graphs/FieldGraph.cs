using QuikGraph;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Makes the graphs that fields live on.</summary>
public static class FieldGraph
{
    /// <summary>Beyond this, the square of a distance could overflow.</summary>
    private const double MaxCoordinate = 1e150;

    /// <summary>
    /// On simulated fields of five kinds at 300 points, 8 neighbours predicted best, by about 1%. At 20 points, 2 were 6% better
    /// than 8, which join nearly every pair and so say little of what is near.
    /// </summary>
    private const int FewestNeighbours = 2, MostNeighbours = 8;

    /// <summary>
    /// Copies any QuikGraph graph, keeping its vertices' order. Self loops are dropped, the weights of parallel edges add, and
    /// arcs in both directions become one edge with the mean of the two weights.
    /// </summary>
    /// <param name="graph">The graph, directed or not.</param>
    /// <param name="weight">
    /// How strongly an edge ties its ends, such as 1/length: finite, and at least zero. It becomes the column <c>weight</c>.
    /// </param>
    public static FieldGraph<TVertex> From<TVertex, TEdge>(
        IEdgeListGraph<TVertex, TEdge> graph, Func<TEdge, double>? weight = null)
        where TVertex : notnull
        where TEdge : IEdge<TVertex>
    {
        var columns = new Dictionary<string, Func<TEdge, double>>();
        if (weight is not null)
            columns[Topology.WeightColumn] = weight;
        return FromColumns(graph, columns);
    }

    /// <summary>
    /// Copies a graph whose edges carry several numbers, such as length and capacity. An <see cref="EdgeWeighting"/> picks one,
    /// and a fit can choose among them. Each must be finite and at least zero.
    /// </summary>
    public static FieldGraph<TVertex> FromColumns<TVertex, TEdge>(
        IEdgeListGraph<TVertex, TEdge> graph, IReadOnlyDictionary<string, Func<TEdge, double>> columns)
        where TVertex : notnull
        where TEdge : IEdge<TVertex>
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(columns);
        List<TVertex> vertices = [];
        Dictionary<TVertex, int> positions = [];
        int PositionOf(TVertex vertex)
        {
            if (positions.TryAdd(vertex, vertices.Count))
                vertices.Add(vertex);
            return positions[vertex];
        }

        foreach (var vertex in graph.Vertices)
            PositionOf(vertex);

        var readers = columns.ToArray();
        var builder = new TopologyBuilder([.. readers.Select(reader => reader.Key)]);
        var values = new double[readers.Length];
        foreach (var edge in graph.Edges)
        {
            int source = PositionOf(edge.Source), target = PositionOf(edge.Target);
            for (int i = 0; i < readers.Length && source != target; i++)
            {
                values[i] = readers[i].Value(edge);
                if (!double.IsFinite(values[i]) || values[i] < 0)
                {
                    throw new GraphFieldsException(
                        Invariant($"An edge's {readers[i].Key} must be finite and at least zero, but from ")
                        + Invariant($"{edge.Source} to {edge.Target} it is {values[i]}. Correct it, or leave the edge out."));
                }
            }

            builder.Add(source, target, values);
        }

        return new(builder.Build(vertices.Count, graph.IsDirected), new ListedVertices<TVertex>(vertices, positions));
    }

    /// <summary>
    /// A connected graph for points that have no network. Two are joined if either is among the other's nearest, ties included,
    /// and clusters are then joined by their shortest links. Points at one place are joined, and count as one neighbour. The
    /// column <c>length</c> holds the distances. The vertices keep the points' order, and the edges do not depend on it.
    /// </summary>
    /// <param name="positions">Each vertex with its point: the places to estimate as well as those that are read.</param>
    /// <param name="neighbours">How many nearest neighbours each has; by default <see cref="DefaultNeighbours"/>.</param>
    /// <param name="inDegrees">Whether the points are longitudes and latitudes. Lengths are then metres on the globe.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="GraphFieldsException">There is no point, a vertex occurs twice, or a point is on no map.</exception>
    public static FieldGraph<TVertex> FromPoints<TVertex>(
        IEnumerable<KeyValuePair<TVertex, MapPoint>> positions, int? neighbours = null, bool inDegrees = false,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(positions);
        if (neighbours is int given)
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(given, nameof(neighbours));
        List<TVertex> vertices = [];
        List<MapPoint> points = [];
        Dictionary<TVertex, int> numbers = [];

        // Some maps count longitudes from 0 to 360.
        var (maxX, maxY) = inDegrees ? (360, 90) : (MaxCoordinate, MaxCoordinate);
        foreach (var (vertex, point) in positions)
        {
            if (!numbers.TryAdd(vertex, vertices.Count))
                throw new GraphFieldsException(Invariant($"A vertex has one point, but {vertex} occurs twice. Leave one out."));
            if (!(Math.Abs(point.X) <= maxX && Math.Abs(point.Y) <= maxY))
            {
                throw new GraphFieldsException(
                    (inDegrees ? "A point must be a longitude and then a latitude" : Invariant($"A point must lie within {maxX}"))
                    + Invariant($", but {vertex} has ({point.X}, {point.Y}). Correct it, or leave it out."));
            }

            vertices.Add(vertex);
            points.Add(point);
        }

        var index = new ListedVertices<TVertex>(vertices, numbers);
        int count = neighbours ?? DefaultNeighbours(points.Count);
        return new(NeighbourTopology.Of(points, index.IdOf, count, inDegrees, cancellation), index);
    }

    /// <summary>How many neighbours <see cref="FromPoints"/> gives each of n points by default: √n/2, from 2 to 8.</summary>
    public static int DefaultNeighbours(int pointCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(pointCount);
        return Math.Clamp((int)Math.Round(Math.Sqrt(pointCount) / 2), FewestNeighbours, MostNeighbours);
    }

    /// <summary>A grid in any dimension. With sides R and C, the vertex in a row and column is row·C + column.</summary>
    public static FieldGraph<int> Lattice(params ReadOnlySpan<int> sides) =>
        Numbered(new GridShape(sides, wraps: false).ToTopology());

    /// <summary>A <see cref="Lattice"/> whose opposite faces are joined.</summary>
    public static FieldGraph<int> Torus(params ReadOnlySpan<int> sides) =>
        Numbered(new GridShape(sides, wraps: true).ToTopology());

    /// <summary>The vertices 0…count−1 in a line.</summary>
    public static FieldGraph<int> Path(int count) => Lattice(count);

    /// <summary>
    /// Rhombuses joined left to right by single edges. Rhombus k has the vertices 4k (left), 4k+1 and 4k+2 (top and bottom)
    /// and 4k+3 (right).
    /// </summary>
    public static FieldGraph<int> RhombusChain(int rhombuses)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rhombuses);
        Topology.RequireSize(4.0 * rhombuses, (5.0 * rhombuses) - 1);
        var builder = new TopologyBuilder([]);
        for (int left = 0; left < 4 * rhombuses; left += 4)
        {
            if (left > 0)
                builder.Add(left - 1, left);
            for (int middle = left + 1; middle <= left + 2; middle++)
            {
                builder.Add(left, middle);
                builder.Add(middle, left + 3);
            }
        }

        return Numbered(builder.Build(4 * rhombuses, directed: false));
    }

    /// <summary>
    /// The Cartesian product: two pairs are joined if they agree in one place and are neighbours in the other. An edge keeps
    /// the weight that it has in its own graph. The second graph's vertex runs fastest.
    /// </summary>
    public static FieldGraph<(TFirst, TSecond)> Product<TFirst, TSecond>(FieldGraph<TFirst> first, FieldGraph<TSecond> second)
        where TFirst : notnull
        where TSecond : notnull
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        int outer = first.VertexCount, inner = second.VertexCount;
        Topology.RequireSize((double)outer * inner, ((double)first.EdgeCount * inner) + ((double)second.EdgeCount * outer));
        bool weighted = first.Topology.DefaultWeighting.Column is not null || second.Topology.DefaultWeighting.Column is not null;
        var builder = new TopologyBuilder(weighted ? [Topology.WeightColumn] : []);

        void AddCopies(Topology factor, int stride, int copies, int copyStride)
        {
            double[] weights = factor.Weights(factor.DefaultWeighting);
            foreach (var (source, target, entry) in factor.Edges())
            {
                for (int copy = 0; copy < copies; copy++)
                    builder.Add((source * stride) + (copy * copyStride), (target * stride) + (copy * copyStride), weights[entry]);
            }
        }

        AddCopies(first.Topology, inner, inner, 1);
        AddCopies(second.Topology, 1, outer, inner);
        return new(builder.Build(outer * inner, directed: false), new PairedVertices<TFirst, TSecond>(first.Index, second.Index));
    }

    /// <summary>
    /// The line graph, for a field on the edges: a vertex for each edge, found by its ends in either order, and joined to the
    /// edges that share an end with it. A column takes the mean of the two edges' values, which for a length is the distance
    /// between their midpoints; <c>weight</c> takes their harmonic mean, as conductances in series do.
    /// </summary>
    /// <exception cref="GraphFieldsException">There is no edge, or hubs make the line graph too large.</exception>
    public static FieldGraph<(TVertex Source, TVertex Target)> LineGraph<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        var topology = LineTopology.Of(graph.Topology, graph.Index.IdOf);
        List<(TVertex, TVertex)> edges = [];
        Dictionary<(TVertex, TVertex), int> positions = [];
        foreach (var (source, target, _) in graph.Topology.Edges())
        {
            var (first, second) = (graph.Index[source], graph.Index[target]);
            positions[(first, second)] = positions[(second, first)] = edges.Count;
            edges.Add((first, second));
        }

        return new(topology, new ListedVertices<(TVertex, TVertex)>(edges, positions));
    }

    private static FieldGraph<int> Numbered(Topology topology) => new(topology, new NumberedVertices(topology.VertexCount));
}
