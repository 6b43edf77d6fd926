using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Collects arcs, and merges them into a simple undirected graph.</summary>
internal sealed class TopologyBuilder(IReadOnlyList<string> columnNames)
{
    private readonly List<int> sources = [];
    private readonly List<int> targets = [];
    private readonly List<double>[] columns = [.. columnNames.Select(_ => new List<double>())];
    private int selfLoops;

    /// <summary>
    /// Adds an arc with its value in each column. The caller has checked that they are finite and at least zero.
    /// </summary>
    public void Add(int source, int target, params ReadOnlySpan<double> values)
    {
        if (source == target)
        {
            selfLoops++;
            return;
        }

        if (sources.Count == Topology.MaxEdges)
            Topology.RequireSize(Math.Max(source, target) + 1, sources.Count + 1.0);
        sources.Add(source);
        targets.Add(target);
        for (int i = 0; i < columns.Length; i++)
            columns[i].Add(values[i]);
    }

    /// <param name="vertexCount">The number of vertices, isolated ones included.</param>
    /// <param name="directed">Whether a→b and b→a are the two directions of one edge, rather than parallel edges.</param>
    public Topology Build(int vertexCount, bool directed)
    {
        if (vertexCount == 0)
            throw new GraphFieldsException("A graph needs at least one vertex, and this one has none.");
        Topology.RequireSize(vertexCount, sources.Count);
        var pattern = SparsePatterns.FromPairs(vertexCount, sources, targets);

        int arcCount = sources.Count, parallel = 0, twoWayPairs = 0;
        var entries = new int[arcCount];
        var mirrors = new int[arcCount];
        var used = new bool[pattern.EntryCount];
        for (int arc = 0; arc < arcCount; arc++)
        {
            var (source, target) = directed || sources[arc] < targets[arc]
                ? (sources[arc], targets[arc])
                : (targets[arc], sources[arc]);
            (entries[arc], mirrors[arc]) = (pattern.Find(source, target), pattern.Find(target, source));
            if (used[entries[arc]])
                parallel++;
            else if (used[mirrors[arc]])
                twoWayPairs++;
            used[entries[arc]] = true;
        }

        var edgeColumns = columns.Length == 0
            ? EdgeColumns.Empty
            : new EdgeColumns([.. columnNames], [.. columns.Select(c => c.ToArray())], entries, mirrors,
                Array.ConvertAll(mirrors, entry => used[entry]));
        return new Topology(pattern, edgeColumns,
            new GraphRepairs { SelfLoops = selfLoops, ParallelEdges = parallel, TwoWayPairs = twoWayPairs });
    }
}
