using System.Runtime.CompilerServices;

namespace GraphFields.IO;

/// <summary>A file's arcs in its own order, from which come both its graph and, if they are asked for, its roads.</summary>
internal sealed class ArcList
{
    private readonly List<int> sources = [];
    private readonly List<int> targets = [];

    /// <summary>The columns of the self loops. The graph keeps those of the other arcs.</summary>
    private readonly List<double> loopValues = [];

    public int Count => sources.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int source, int target)
    {
        sources.Add(source);
        targets.Add(target);
    }

    public bool IsLoop(int arc) => sources[arc] == targets[arc];

    /// <param name="vertexCount">The number of vertices, isolated ones included.</param>
    /// <param name="columns">Each column's value on each arc: a valid weight, except perhaps on a self loop.</param>
    /// <param name="renumbering">The vertex that each number given to <see cref="Add"/> stands for, if it is not itself.</param>
    public Topology Build(int vertexCount, (string Name, List<double> Values)[] columns, int[]? renumbering = null)
    {
        var builder = new TopologyBuilder(Array.ConvertAll(columns, column => column.Name));
        var values = new double[columns.Length];
        for (int arc = 0; arc < Count; arc++)
        {
            if (renumbering is not null)
                (sources[arc], targets[arc]) = (renumbering[sources[arc]], renumbering[targets[arc]]);
            for (int i = 0; i < values.Length; i++)
                values[i] = columns[i].Values[arc];
            builder.Add(sources[arc], targets[arc], values);
            if (IsLoop(arc))
                loopValues.AddRange(values.Select(value => RoadAttributes.IsWeight(value) ? value : 0));
        }

        return builder.Build(vertexCount, directed: true);
    }

    /// <summary>A two-way road for each arc, with its columns.</summary>
    /// <param name="graph">The graph that was built.</param>
    public Road[] Roads(FieldGraph<string> graph)
    {
        string[] ids = [.. graph.Vertices];
        var names = graph.EdgeColumns;
        var roads = new Road[Count];
        for (int arc = 0, kept = 0, loopValue = 0; arc < Count; kept += IsLoop(arc) ? 0 : 1, arc++)
        {
            roads[arc] = new(ids[sources[arc]], ids[targets[arc]]);
            if (names.Count == 0)
                continue;
            Dictionary<string, double> columns = new(names.Count);
            foreach (string name in names)
                columns[name] = IsLoop(arc) ? loopValues[loopValue++] : graph.Topology.Columns.Values(name)[kept];
            roads[arc] = roads[arc] with { Columns = columns.AsReadOnly() };
        }

        return roads;
    }
}
