using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>A simple undirected graph on the vertices 0…n−1, with the numeric columns that its edges came with.</summary>
internal sealed class Topology
{
    public const int MaxVertices = 100_000_000;
    public const int MaxEdges = 1_000_000_000;

    /// <summary>The vertices in one piece of a parallel loop. A smaller graph is not worth waking a thread for.</summary>
    public const int PieceRows = 1 << 17;

    /// <summary>The column that a graph's own weights are kept in.</summary>
    public const string WeightColumn = "weight";

    private readonly Lazy<(int[] Labels, int Count)> components;
    private readonly RecentValues<(GraphOperator, EdgeWeighting), OperatorMatrix> operators = new(capacity: 6);

    public Topology(SparsePattern pattern, EdgeColumns columns, GraphRepairs repairs, GridShape? grid = null)
    {
        (Pattern, Columns, Repairs, Grid) = (pattern, columns, repairs, grid);
        Hops = new PatternPowers(pattern);
        FactorCost = new(this);
        components = new(LabelComponents);
    }

    /// <summary>Each vertex's neighbours and itself.</summary>
    public SparsePattern Pattern { get; }

    /// <summary>The pairs of vertices within k hops, for any k.</summary>
    public PatternPowers Hops { get; }

    public FactorCost FactorCost { get; }

    public EdgeColumns Columns { get; }

    public GraphRepairs Repairs { get; }

    /// <summary>Set for lattices, tori and paths, whose spectra are known.</summary>
    public GridShape? Grid { get; }

    public bool IsTorus => Grid?.IsTorus == true;

    public int VertexCount => Pattern.Size;

    public int EdgeCount => (Pattern.EntryCount - VertexCount) / 2;

    public int LargestDegree
    {
        get
        {
            int degree = 0;
            for (int vertex = 0; vertex < VertexCount; vertex++)
                degree = Math.Max(degree, Degree(vertex));
            return degree;
        }
    }

    public int ComponentCount => components.Value.Count;

    public ReadOnlySpan<int> ComponentLabels => components.Value.Labels;

    /// <summary>The graph's own weights, if it has any.</summary>
    public EdgeWeighting DefaultWeighting =>
        Columns.Names.Contains(WeightColumn) ? EdgeWeighting.From(WeightColumn) : EdgeWeighting.None;

    public static void RequireSize(double vertices, double edges)
    {
        if (vertices > MaxVertices || edges > MaxEdges || vertices + (2 * edges) > Array.MaxLength)
        {
            throw new GraphFieldsException(
                Invariant($"A graph may have at most {MaxVertices:N0} vertices and {MaxEdges:N0} edges; ")
                + Invariant($"this one has {vertices:N0} and {edges:N0}. Use a part of it."));
        }

        MemoryBudget.Require((8 * vertices) + (8 * edges), Invariant($"A graph of {vertices:N0} vertices"), "Use a part of it.");
    }

    public int Degree(int vertex) => Pattern.Row(vertex).Length - 1;

    /// <summary>The weighted adjacency A, as values on <see cref="Pattern"/>.</summary>
    public double[] Weights(EdgeWeighting weighting)
    {
        if (weighting.Column is not null)
            return Columns.Weights(weighting, Pattern.EntryCount);

        double[] weights = HugePages.Unset<double>(Pattern.EntryCount);
        int[] starts = Pattern.RowStarts, columns = Pattern.Columns;
        new Workers(Environment.ProcessorCount, default).ForRanges(VertexCount, PieceRows, (first, count) =>
        {
            for (int i = first; i < first + count; i++)
            {
                for (int entry = starts[i]; entry < starts[i + 1]; entry++)
                    weights[entry] = columns[entry] == i ? 0 : 1;
            }
        });
        return weights;
    }

    /// <summary>The operator, shared with other users of this graph so that its spectrum is found once.</summary>
    public OperatorMatrix Operator(GraphOperator kind, EdgeWeighting weighting) =>
        operators.Get((kind, weighting), _ => new OperatorMatrix(this, kind, weighting));

    /// <summary>The subgraph on the given vertices, numbered in that order.</summary>
    public Topology Induced(int[] vertices)
    {
        var position = new int[VertexCount];
        Array.Fill(position, -1);
        for (int i = 0; i < vertices.Length; i++)
            position[vertices[i]] = i;

        var builder = new TopologyBuilder(Columns.Names);
        foreach (var (source, target, values) in Columns.Names.Count > 0
            ? Columns.Arcs(Pattern)
            : Edges().Select(e => (e.Source, e.Target, Array.Empty<double>())))
        {
            if (position[source] >= 0 && position[target] >= 0)
                builder.Add(position[source], position[target], values);
        }

        return builder.Build(vertices.Length, directed: true);
    }

    /// <summary>Every edge once, with its source below its target, and its position among the pattern's entries.</summary>
    public IEnumerable<(int Source, int Target, int Entry)> Edges()
    {
        for (int i = 0; i < VertexCount; i++)
        {
            for (int entry = Pattern.RowStarts[i]; entry < Pattern.RowStarts[i + 1]; entry++)
            {
                if (Pattern.Columns[entry] > i)
                    yield return (i, Pattern.Columns[entry], entry);
            }
        }
    }

    private (int[] Labels, int Count) LabelComponents()
    {
        var labels = new int[VertexCount];
        Array.Fill(labels, -1);
        var pending = new Stack<int>();
        int count = 0;
        for (int root = 0; root < VertexCount; root++)
        {
            if (labels[root] >= 0)
                continue;
            labels[root] = count;
            pending.Push(root);
            while (pending.TryPop(out int vertex))
            {
                foreach (int neighbour in Pattern.Row(vertex))
                {
                    if (labels[neighbour] >= 0)
                        continue;
                    labels[neighbour] = count;
                    pending.Push(neighbour);
                }
            }

            count++;
        }

        return (labels, count);
    }
}
